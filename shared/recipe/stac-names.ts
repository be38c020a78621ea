import { CLASS_NAME, classNameFor } from '../stac/class-names.ts';
import { isTemplate } from '../values/template.ts';

type Fields = Record<string, unknown>;

/** The STAC names of the keys that a recipe writes without a prefix. */
export const STAC_NAMES: Record<string, string> = {
  common_name: 'eo:common_name',
  center_wavelength: 'eo:center_wavelength',
  full_width_half_max: 'eo:full_width_half_max',
  solar_illumination: 'eo:solar_illumination',
  scale: 'raster:scale',
  offset: 'raster:offset',
  spatial_resolution: 'raster:spatial_resolution',
  sampling: 'raster:sampling',
  bits_per_sample: 'raster:bits_per_sample',
  classes: 'classification:classes',
  bitfields: 'classification:bitfields',
};

/** A map from value to name is short for a list of classes. Words that cannot be a name are the title, and give one. */
function classList(classes: unknown): unknown {
  if (typeof classes !== 'object' || classes === null || Array.isArray(classes)) return classes;
  const taken = Object.values(classes).map((each) => each?.name ?? String(each));
  const named = (words: string, value: string): Fields => {
    if (CLASS_NAME.test(words) || isTemplate(words)) return { name: words };
    const name = classNameFor(words, value, taken);
    taken.push(name);
    return { name, title: words };
  };
  return Object.entries(classes)
    .map(([value, rest]) => ({
      value: Number(value),
      ...(typeof rest === 'object' ? rest : named(String(rest), value)),
    }))
    .sort((a, b) => a.value - b.value);
}

function spelt(name: string, value: unknown): unknown {
  if (name === 'classes') return classList(value);
  if (name !== 'bitfields' || !Array.isArray(value)) return value;
  return value.map((field: Fields | null) => ({
    ...field,
    length: field?.length ?? 1,
    classes: classList(field?.classes),
  }));
}

export function inStacNames(fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : [[Object.hasOwn(STAC_NAMES, name) ? STAC_NAMES[name] : name, spelt(name, value)]],
    ),
  );
}
