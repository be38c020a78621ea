import type { Proposal, Recognised } from '../../../shared/api/messages.ts';
import { count } from '../../../shared/format.ts';
import {
  assertPossible,
  CLOUDS,
  forecastsOf,
  HOUR_MS,
  pathOf,
  PRODUCTS,
  REGIONS,
  type Forecast,
  type Selection,
} from '../../../shared/hrrr/archive.ts';
import { hrrrRecipe } from '../../../shared/hrrr/preset.ts';
import type { CollectionRecipe } from '../../../shared/recipe/schema.ts';
import type { Source, Store } from '../../../shared/recipe/source-schema.ts';
import { nameOf } from '../../storage/common/storage.ts';
import { openStorage } from '../../storage/open.ts';
import type { Recogniser } from '../common/job-source.ts';

const DAY_FOLDER = String.raw`hrrr\.(\d{4})(\d\d)(\d\d)`;
const NAME = String.raw`hrrr\.t(\d\d)z\.wrf(${Object.keys(PRODUCTS).join('|')})f(\d\d)(?:\.ak)?\.grib2`;
const IN_LAYOUT = new RegExp(`/(${DAY_FOLDER}/(${Object.keys(REGIONS).join('|')})/${NAME})(\\.idx)?$`);

/** The forecasts of one region and product below one root. */
interface Series {
  root: string;
  /** By path. An Item is made from the index, so the GRIB file itself may be absent. */
  forecasts: Map<string, Forecast>;
  indexes: number;
}

/** The forecast that a path from the root of a disk or a bucket names, if the archive can hold it there. */
function forecastAt(location: string): { root: string; forecast: Forecast; isIndex: boolean } | undefined {
  const match = IN_LAYOUT.exec(location.replaceAll('\\', '/'));
  if (!match) return undefined;
  const [, path, year, month, day, region, cycleHour, product, hour, index] = match;
  const root = location.slice(0, match.index) || '/';
  const cloud = Object.entries(CLOUDS).find(([, { base }]) => base === `${root}/`)?.[0] ?? 'aws';
  const forecast = { region, product, cloud, cycle: `${year}-${month}-${day}T${cycleHour}`, hour: +hour } as Forecast;
  try {
    assertPossible(forecast);
  } catch {
    return undefined;
  }
  return pathOf(forecast) === path ? { root, forecast, isIndex: Boolean(index) } : undefined;
}

const sorted = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);

/** Every day of a selection has as many forecasts as its first. */
function sizeOf(selection: Selection): number {
  const days = 1 + (Date.parse(selection.end) - Date.parse(selection.start)) / (24 * HOUR_MS);
  return days * [...forecastsOf({ ...selection, end: selection.start })].length;
}

/** The least selection that holds the forecasts. A list of hours that leaves nothing out is not written. */
function selectionOf(forecasts: Forecast[]): Selection {
  const [{ region, product, cloud }] = forecasts;
  const days = forecasts.map(({ cycle }) => cycle.slice(0, 10)).sort();
  const selection: Selection = {
    region,
    product,
    cloud,
    start: days[0],
    end: days.at(-1)!,
    cycle_hours: sorted(forecasts.map(({ cycle }) => Number(cycle.slice(11)))),
    forecast_hours: sorted(forecasts.map(({ hour }) => hour)),
  };
  for (const key of ['cycle_hours', 'forecast_hours'] as const)
    if (sizeOf({ ...selection, [key]: undefined }) === sizeOf(selection)) delete selection[key];
  return selection;
}

async function lastDayIn(root: Store): Promise<string> {
  let last = '';
  for await (const { path } of (await openStorage(root)).list('')) {
    const day = new RegExp(`^${DAY_FOLDER}/$`).exec(path)?.slice(1).join('-') ?? '';
    if (day > last) last = day;
  }
  return last;
}

function guessesFor(selection: Selection, lacking: number): string[] {
  const { start, end, cloud } = selection;
  return [
    `The folders are laid out as NOAA’s archive is, with forecasts of ${start === end ? start : `${start} to ${end}`}.`,
    `The files are read here, and the catalog links to NOAA’s own on ${CLOUDS[cloud].name}.`,
    ...(lacking > 0
      ? [`A build warns of ${count(lacking, 'forecast')} in that span whose .idx file is not here.`]
      : []),
  ];
}

/** Finds a copy of NOAA's HRRR archive, or of a part of it, as a source's listing goes by. */
export class HrrrCopy implements Recogniser {
  private readonly series = new Map<string, Series>();
  private lastDay = '';

  constructor(private readonly source: Source) {}

  takes(path: string): boolean {
    return new RegExp(`^${NAME}$`).test(nameOf(path));
  }

  rest(): Source {
    return { ...this.source, chunks: { ...this.source.chunks, options: { matches: `^(?!${NAME})` } } };
  }

  note({ uri }: Store, { path }: { path: string }): void {
    // One file that is opened by its own name is just that file.
    if (!path.includes('hrrr.t') || uri !== this.source.uri) return;
    const found = forecastAt(`${uri.replace(/[\\/]+$/, '')}/${path}`);
    if (!found) return;
    const { root, forecast, isIndex } = found;
    const key = `${root} ${forecast.region} ${forecast.product}`;
    if (!this.series.has(key)) this.series.set(key, { root, forecasts: new Map(), indexes: 0 });
    const series = this.series.get(key)!;
    series.forecasts.set(pathOf(forecast), forecast);
    series.indexes += Number(isIndex);
    this.lastDay = forecast.cycle.slice(0, 10);
  }

  /**
   * A Collection for each region and product. There is none where a series has no index at all, which gives no Item,
   * or where the source has filters, which an HRRR selection does not apply: the files are then read as any GRIB is.
   */
  async proposal(isCutShort: boolean): Promise<Proposal | undefined> {
    const { chunks, ...store } = this.source;
    const all = [...this.series.values()];
    if (all.length === 0 || all.some(({ indexes }) => indexes === 0) || Object.keys(chunks?.options ?? {}).length > 0)
      return undefined;
    const [collections, found]: [CollectionRecipe[], Recognised[]] = [[], []];
    let isPartial = false;
    for (const { root, forecasts, indexes } of all) {
      const mirror = { ...store, uri: root };
      const selection = selectionOf([...forecasts.values()]);
      // A listing that stopped early has not seen the later days, but their folders say which they are.
      const isCurrent = Date.parse(this.lastDay) - Date.parse(selection.end) <= 24 * HOUR_MS;
      const mayGoOn = isCutShort && isCurrent && root.length >= store.uri.replace(/[\\/]+$/, '').length;
      const end = mayGoOn ? await lastDayIn(mirror) : '';
      const goesOn = end > this.lastDay;
      if (goesOn) [selection.end, isPartial] = [end, true];
      const [collection] = hrrrRecipe(selection, mirror).collections;
      const namesakes = collections.filter(({ id }) => id.startsWith(collection.id)).length;
      if (namesakes > 0) collection.id += `-${namesakes + 1}`;
      collections.push(collection);
      found.push({
        collection: collection.id,
        title: `NOAA HRRR, ${PRODUCTS[selection.product].name}, ${REGIONS[selection.region].name}`,
        items: indexes,
        assets: ['grib', 'index'],
        guesses: guessesFor(selection, goesOn ? 0 : sizeOf(selection) - indexes),
        unexplained: [],
      });
    }
    return { recipe: { version: 1, id: 'noaa-hrrr', collections }, found, isCutShort: isPartial };
  }
}
