// What an ENVI header says that GDAL keeps apart, in its metadata domain ENVI.
import type { Info } from './info.ts';

/** The fields that tell of the scene, and not of how the file is laid out. */
const SCENE_FIELD = /^(acquisition_time|sensor_type|cloud_cover|sun_azimuth|sun_elevation)$/i;
const PER_MICROMETRE: [unit: RegExp, count: number][] = [
  [/^(nanomet|nm$)/i, 1000],
  [/^(micromet|micron|um$)/i, 1],
  [/^(millimet|mm$)/i, 0.001],
];

/** A field of the header, by its name in lower case with `_` for a space. */
export const enviField = ({ metadata }: Info, name: string): string | undefined =>
  Object.entries(metadata?.ENVI ?? {}).find(([key]) => key.toLowerCase() === name)?.[1];

export const enviTagsOf = ({ metadata }: Info): Record<string, string> =>
  Object.fromEntries(Object.entries(metadata?.ENVI ?? {}).filter(([key]) => SCENE_FIELD.test(key)));

/** Each band's wavelength and width, in micrometres. Empty where the header names no unit of length for them. */
export function spectraOf(info: Info): Partial<Record<'eo:center_wavelength' | 'eo:full_width_half_max', number>>[] {
  const [, count] = PER_MICROMETRE.find(([unit]) => unit.test(enviField(info, 'wavelength_units') ?? '')) ?? [];
  if (!count) return [];
  const [centres, widths] = ['wavelength', 'fwhm'].map((name) => {
    const words = enviField(info, name)?.match(/[^\s{},]+/g) ?? [];
    // Twelve digits drop what the division adds, and keep all that a header states.
    return words.length === info.bands.length
      ? words.map((word) => Number((Number(word) / count).toPrecision(12)))
      : [];
  });
  return info.bands.map((_, at) => ({
    ...(centres[at] > 0 && { 'eo:center_wavelength': centres[at] }),
    ...(widths[at] > 0 && { 'eo:full_width_half_max': widths[at] }),
  }));
}
