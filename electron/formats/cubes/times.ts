// An Item's times, and the steps that a cube is split into.
import { count } from '../../../shared/format.ts';
import { hasCode, type Advice } from '../../../shared/problem.ts';
import { timesBetween, type Times } from '../../../shared/stac/contents.ts';
import { parseDatetime } from '../../../shared/stac/dates.ts';
import { isoDuration } from '../../../shared/stac/duration.ts';
import type { NamedPart } from '../../datasets/dataset.ts';
import { isSince } from './cf-time.ts';
import { isCoordinate, rangeOf, textOf, type Cube, type Variable } from './cube.ts';
import type { Pin, Series } from './series.ts';
import type { Timeline } from './timeline.ts';

const noteOf = (cause: string): Advice => ({
  code: 'invalid-date',
  cause,
  fix: 'Correct its times as the CF conventions describe them, or give the date in the recipe.',
});

/** Makes a warning of a time that cannot be read. */
const notedIn =
  (notes: Advice[]) =>
  (error: unknown): undefined => {
    if (!hasCode(error, 'invalid-date')) throw error;
    notes.push(noteOf(error.message));
    return undefined;
  };

export const pinOf = ({ steps }: Timeline, step?: number): Pin | undefined =>
  steps && step !== undefined ? [steps.dimension, step] : undefined;

/** None where the times cannot be read, which is reported when the cube's one Item is read. */
export async function stepsOf({ steps }: Timeline): Promise<NamedPart[]> {
  if (!steps) return [];
  try {
    const times = [...(await steps.series.read()).entries()]
      .filter(([, tick]) => !Number.isNaN(tick))
      .map(([step, tick]) => ({ step, ...steps.series.clock().timeAt(tick) }));
    const areDays = times.every(({ label }) => label.endsWith('T00:00:00Z'));
    return times.map(({ step, label, instant }) => ({
      name: label.replace(/[-:Z]/g, '').slice(0, areDays ? 8 : undefined),
      part: { time: step },
      instant,
      dimension: steps.dimension,
    }));
  } catch (error) {
    if (hasCode(error, 'invalid-date')) return [];
    throw error;
  }
}

const instantsOf = (series: Series, ticks: Float64Array): string[] =>
  rangeOf(ticks)?.map((tick) => series.clock().timeAt(tick).instant) ?? [];

/** Like any forecast, an Item of one run is dated by its last valid time, and its horizon reaches to that. */
function asForecast(times: Times, run: string, last: string | undefined): Times {
  const horizon = last && isoDuration((Date.parse(last) - Date.parse(run)) / 1000);
  return {
    datetime: last ?? times.datetime,
    properties: {
      ...times.properties,
      ...(last && 'datetime' in times.properties && { datetime: last }),
      'forecast:reference_datetime': run,
      ...(horizon && { 'forecast:horizon': horizon }),
    },
  };
}

async function timesAlong(
  timeline: Timeline,
  valid: Series,
  pin: Pin | undefined,
  notes: Advice[],
): Promise<Times | undefined> {
  const { bounds, reference } = timeline;
  const [ticks, { doubt }, { name }] = [await valid.read(pin), valid.clock(), valid.variable];
  if (doubt) notes.push(noteOf(doubt));
  const [first, last] = instantsOf(valid, ticks);
  const missing = ticks.reduce((sum, tick) => sum + Number(Number.isNaN(tick)), 0);
  // Stations and swaths have gaps in their times as a matter of course, and an axis should have none.
  if (!first || (missing > 0 && (isCoordinate(valid.variable) || valid.variable.dataType === 'other')))
    notes.push(noteOf(`its time axis ${name} has no valid time for ${missing} of ${count(ticks.length, 'step')}`));
  if (!first) return undefined;
  const ends = bounds ? instantsOf(bounds, await bounds.read(pin)) : [];
  const instants = [first, last, ...ends].toSorted((a, b) => Date.parse(a) - Date.parse(b));
  const times = timesBetween(instants[0], instants.at(-1)!, first === last ? first : undefined);
  const runs = reference?.read(pin).then((starts) => instantsOf(reference, starts));
  const [run, lastRun] = (await runs?.catch(notedIn(notes))) ?? [];
  return run && run === lastRun ? asForecast(times, run, valid === reference ? undefined : last) : times;
}

function coverageOf(cube: Cube, notes: Advice[]): Times | undefined {
  const texts = ['start', 'end'].map((side) => textOf(cube, `time_coverage_${side}`));
  const [start, end = start] = texts.map((text) => parseDatetime(text, true));
  if (!texts[0]) return undefined;
  const times = start && end && start <= end ? timesBetween(start, end) : undefined;
  if (!times || (texts[1] && !parseDatetime(texts[1], true)))
    notes.push(noteOf(`its time_coverage_start and _end, “${texts[0]}” and “${texts[1]}”, are no period`));
  return times;
}

function whyUnread(variable: Variable): string {
  const [{ name, shape }, units] = [variable, textOf(variable, 'units')];
  if (shape.includes(0)) return `its time axis ${name} has no time steps`;
  return `its time axis ${name} cannot be read, since it has ${units ? `the units “${units}”` : 'no units'}`;
}

/** An axis in CF's units that cannot be read is an error. Any other was only taken for a time, and gives a warning. */
export async function timesOf(
  cube: Cube,
  timeline: Timeline,
  pin: Pin | undefined,
  notes: Advice[],
): Promise<Times | undefined> {
  const { valid, unread } = timeline;
  notes.push(...unread.map((variable) => noteOf(whyUnread(variable))));
  const times =
    valid &&
    (await timesAlong(timeline, valid, pin, notes).catch((error: unknown) => {
      if (isSince(textOf(valid.variable, 'units'))) throw error;
      return notedIn(notes)(error);
    }));
  return times ?? coverageOf(cube, notes);
}
