import stacFields from '@radiantearth/stac-fields';

stacFields.I18N.setLocales(['en-GB'], { month: 'short' }, { month: 'short' });

/** The library gives HTML. It is read in a document that runs and loads nothing, and only its text is kept. */
function textOf(html: string): string {
  const marked = html.replace(/<\/(li|dd|p)>\s*(?=<(li|dt|p)>)/g, '$&, ').replace(/<\/dt>/g, '$& ');
  return new DOMParser().parseFromString(marked, 'text/html').body.textContent.replaceAll('\u00a0', ' ').trim();
}

export const labelOf = (field: string): string => textOf(stacFields.label(field));

export interface Labelled {
  field: string;
  label: string;
  text: string;
  value: unknown;
}

/** Dimensions, variables and columns are known by their names. The JSON has the rest. */
function namesIn(field: string, value: unknown): string | undefined {
  if (!/^(cube:(dimensions|variables)|table:columns|pc:(schemas|statistics))$/.test(field) || !value) return undefined;
  return (Array.isArray(value) ? value.map((each) => each?.name) : Object.keys(value)).join(', ');
}

/** An Item's properties as STAC Browser labels and groups them. */
export function groupsOfProperties(item: object): { title: string; fields: Labelled[] }[] {
  return stacFields.formatItemProperties(item).map(({ extension, label, properties }) => ({
    title: extension ? textOf(label) : 'General',
    fields: Object.entries(properties).map(([field, { label: own, formatted, value }]) => ({
      field,
      label: textOf(own),
      value,
      // Markdown and line breaks stay as they are written, and a provider is known by its name.
      text:
        field === 'description' || (typeof value === 'string' && value.includes('\n'))
          ? String(value)
          : field === 'providers' && Array.isArray(value)
            ? value.map((each) => each?.name).join(', ')
            : (namesIn(field, value) ?? textOf(String(formatted))),
    })),
  }));
}

/** The properties that sidecars most often hold. */
export const USUAL_FIELDS = [
  ...'datetime start_datetime end_datetime created title description platform instruments constellation mission gsd'.split(
    ' ',
  ),
  ...'eo:cloud_cover eo:snow_cover view:sun_elevation view:sun_azimuth view:off_nadir view:incidence_angle view:azimuth'.split(
    ' ',
  ),
  ...'sat:absolute_orbit sat:relative_orbit sat:orbit_state sar:instrument_mode sar:polarizations processing:level processing:version sci:doi grid:code'.split(
    ' ',
  ),
];
