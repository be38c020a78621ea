import type { GribEntry } from '../../../shared/grib/entry.ts';
import { UNIT_SECONDS } from '../../../shared/grib/forecast.ts';
import { nameOfParameter } from '../../../shared/grib/parameters.ts';
import { nameOfLevel, shortNumber } from './level-names.ts';
import type { Section } from './section.ts';

/** Where a product template keeps each part, as octets of section 4. */
interface Template {
  /** How far the time and the level lie beyond their places in template 0. */
  shift?: number;
  hasNoLevel?: boolean;
  interval?: number;
  member?: number;
  derived?: number;
  probability?: number;
  percentile?: number;
  constituent?: number;
}

const TEMPLATES: Record<number, Template | undefined> = {
  0: {},
  1: { member: 35 },
  2: { derived: 35 },
  3: { derived: 35 },
  4: { derived: 35 },
  5: { probability: 35 },
  6: { percentile: 35 },
  7: {},
  8: { interval: 35 },
  9: { probability: 35, interval: 48 },
  10: { percentile: 35, interval: 36 },
  11: { member: 35, interval: 38 },
  12: { derived: 35, interval: 37 },
  13: { derived: 35, interval: 69 },
  14: { derived: 35, interval: 65 },
  15: {},
  32: { hasNoLevel: true },
  33: { hasNoLevel: true },
  40: { shift: 2, constituent: 12 },
  41: { shift: 2, constituent: 12, member: 37 },
  42: { shift: 2, constituent: 12, interval: 37 },
  43: { shift: 2, constituent: 12, member: 37, interval: 40 },
  45: { shift: 13, constituent: 12, member: 48 },
  46: { shift: 13, constituent: 12, interval: 48 },
  48: { shift: 24, constituent: 12 },
  49: { shift: 24, constituent: 12, member: 59 },
  60: { member: 35 },
  61: { member: 35, interval: 45 },
};
/** Code table 4.4. */
const TIME_UNITS: Record<number, [times: number, unit: string] | undefined> = {
  0: [1, 'min'],
  1: [1, 'hour'],
  2: [1, 'day'],
  3: [1, 'month'],
  4: [1, 'year'],
  10: [3, 'hour'],
  11: [6, 'hour'],
  12: [12, 'hour'],
  13: [1, 'sec'],
};
/** Code tables 4.10 and 4.7. */
const STATISTICS = ['ave', 'acc', 'max', 'min', 'last-first', 'RMS', 'StdDev', 'covar', 'first-last', 'ratio'];
const DERIVED = [
  'ens mean',
  'wt ens mean',
  'ens std dev',
  'normalized ens std dev',
  'ens spread',
  'ens large anom index',
  'unwt ens mean',
];

function timeAt(product: Section, octet: number): [amount: number, unit: string] {
  const [times, unit] = TIME_UNITS[product.unsigned(octet)] ?? [1, `unit ${product.unsigned(octet)}`];
  return [product.signed(octet + 1, 4) * times, unit];
}

function forecastIn(product: Section, { shift = 0, interval }: Template): string {
  let [start, unit] = timeAt(product, 18 + shift);
  if (!interval) return start === 0 ? 'anl' : `${start} ${unit} fcst`;
  let [length, lengthUnit] = timeAt(product, interval + 14);
  const code = product.unsigned(interval + 12);
  const statistic = STATISTICS[code] ?? `statistic-${code}`;
  if (start === 0) unit = lengthUnit;
  if (unit !== lengthUnit) {
    const ratio = UNIT_SECONDS[lengthUnit] / UNIT_SECONDS[unit];
    if (Number.isNaN(ratio)) return `${start} ${unit}+${length} ${lengthUnit} ${statistic} fcst`;
    [start, length, unit] = ratio > 1 ? [start, length * ratio, unit] : [Math.round(start / ratio), length, lengthUnit];
  }
  if (unit === 'hour' && start % 24 === 0 && length % 24 === 0)
    [start, length, unit] = [start / 24, length / 24, 'day'];
  return `${start}-${start + length} ${unit} ${statistic} fcst`;
}

function probabilityAt(product: Section, octet: number): string[] {
  const [low, high] = [octet + 3, octet + 8].map((at) => shortNumber(product.scaled(at) ?? 0));
  const event = [`<${low}`, `>${high}`, `>=${low} <${high}`, `>${low}`, `<${high}`, `=${low}`][
    product.unsigned(octet + 2)
  ];
  return [
    `prob ${event ?? `type ${product.unsigned(octet + 2)}`}`,
    `prob fcst ${product.unsigned(octet)}/${product.unsigned(octet + 1)}`,
  ];
}

function qualifiersIn(product: Section, { member, derived, probability, percentile, constituent }: Template): string[] {
  const qualifiers: string[] = [];
  if (member) {
    const number = product.unsigned(member + 1);
    const control = ['hi-res ctl', 'low-res ctl', `-${number}`][product.unsigned(member)];
    qualifiers.push(`ENS=${control ?? `+${number}`}`);
  }
  if (derived) qualifiers.push(DERIVED[product.unsigned(derived)] ?? `derived forecast ${product.unsigned(derived)}`);
  if (probability) qualifiers.push(...probabilityAt(product, probability));
  if (percentile) qualifiers.push(`${product.unsigned(percentile)}% level`);
  if (constituent) qualifiers.push(`constituent=${product.unsigned(constituent, 2)}`);
  return qualifiers;
}

/** A field in the words of an index, from its identification and product sections. */
export function describeProduct(
  discipline: number,
  identity: Section,
  product: Section,
): Omit<GribEntry, 'message' | 'start' | 'size'> {
  const centre = identity.unsigned(6, 2);
  const parameter = { discipline, category: product.unsigned(10), number: product.unsigned(11), centre };
  const clock = [15, 16, 17, 18, 19].map((octet) => String(identity.unsigned(octet)).padStart(2, '0')).join('');
  const template = TEMPLATES[product.unsigned(8, 2)];
  const [first, second] = [23, 29].map((octet) => {
    const at = octet + (template?.shift ?? 0);
    return template && !template.hasNoLevel
      ? { type: product.unsigned(at), value: product.scaled(at + 1) }
      : { type: 255 };
  });
  const qualifiers = template ? qualifiersIn(product, template) : [`product template ${product.unsigned(8, 2)}`];
  return {
    reference: `${String(identity.unsigned(13, 2)).padStart(4, '0')}${clock.replace(/(00){1,2}$/, '')}`,
    variable: nameOfParameter(parameter, identity.unsigned(10), identity.unsigned(11)),
    level: nameOfLevel(first, second, centre),
    forecast: template ? forecastIn(product, template) : '',
    qualifiers: qualifiers.length > 0 ? qualifiers : undefined,
  };
}
