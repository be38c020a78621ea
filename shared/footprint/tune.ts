import { METRES_PER_DEGREE } from '../geometry/surface.ts';
import { InputError } from '../problem.ts';
import { fit } from './fit.ts';
import { measure, type Measures } from './measure.ts';
import { fitModeOf, parseMaxError, type FitOptions } from './options.ts';
import { shapeOf } from './shape.ts';
import type { Trace } from './trace.ts';

export type Budget = { errorMetres: number } | { vertices: number };

export interface Subject {
  id: string;
  traces: Trace[];
}

export interface Tuning {
  options: FitOptions;
  /** False when no setting brings every Item within the budget. */
  met: boolean;
  /** The Item that comes closest to the budget, or is farthest over it. */
  worst: Measures & { id: string };
}

/** Tolerances in metres that people would type, from a centimetre to nearly ten thousand kilometres. */
const LADDER = Array.from({ length: 9 }, (_, decade) => decade - 2).flatMap((exponent) =>
  [1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9].map((digits) => Number(`${digits}e${exponent}`)),
);
const FACTORS = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

/** The fewest decimals whose rounding takes at most a tenth of a tolerance. */
function precisionFor(metres: number): number {
  return Math.max(0, Math.ceil(Math.log10((10 * Math.SQRT1_2 * METRES_PER_DEGREE) / metres)));
}

export function isWithin(
  budget: Budget,
  { vertices, errorMetres }: Pick<Measures, 'vertices' | 'errorMetres'>,
): boolean {
  return 'vertices' in budget ? vertices <= budget.vertices : errorMetres <= budget.errorMetres;
}

/** Undefined where the subject has no footprint under these options. */
export function measured({ traces }: Subject, options: FitOptions): Measures | undefined {
  if (traces.length === 0) return undefined;
  try {
    return measure(traces, fit(traces, options), options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The first candidate that suits every subject, given that later ones mostly suit more. Else the last. */
function* firstToSuit(
  subjects: Subject[],
  candidates: FitOptions[],
  suits: (measures: Measures) => boolean,
): Generator<void, FitOptions> {
  const passes = (subject: Subject, index: number): boolean => {
    const measures = measured(subject, candidates[index]);
    return measures !== undefined && suits(measures);
  };
  let chosen = 0;
  for (let settled = 0, i = 0; settled < subjects.length && chosen < candidates.length - 1; i++, settled++) {
    const subject = subjects[i % subjects.length];
    yield;
    if (passes(subject, chosen)) continue;
    let [low, high] = [chosen + 1, candidates.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (passes(subject, middle)) high = middle;
      else low = middle + 1;
    }
    [chosen, settled] = [low, 0];
  }
  return candidates[chosen];
}

function* search(subjects: Subject[], base: FitOptions, budget: Budget): Generator<void, FitOptions> {
  const isAuto = fitModeOf(base) === 'auto';
  const at = (metres: number, from: FitOptions, precision = precisionFor(metres)): FitOptions =>
    isAuto
      ? { ...from, precision, max_error: `${metres}m` }
      : { ...from, precision, simplify_tolerance: Number((metres / METRES_PER_DEGREE).toPrecision(2)) };
  const byFactor: FitOptions = isAuto
    ? base
    : { ...base, fit: 'manual', densification_distance: undefined, densification_factor: 64 };
  if ('vertices' in budget) {
    return yield* firstToSuit(
      subjects,
      LADDER.map((metres) => at(metres, byFactor)),
      ({ vertices }) => vertices <= budget.vertices,
    );
  }
  const { errorMetres } = budget;
  const precision = precisionFor(errorMetres);
  const factors = FACTORS.map((factor) => ({
    ...byFactor,
    precision,
    densification_factor: factor,
    simplify_tolerance: undefined,
  }));
  const dense = isAuto
    ? base
    : yield* firstToSuit(subjects, factors, (measures) => measures.errorMetres <= errorMetres / 3);
  const tighter = [
    errorMetres,
    ...LADDER.filter((metres) => metres < errorMetres && metres > errorMetres / 100).reverse(),
  ];
  return yield* firstToSuit(
    subjects,
    tighter.map((metres) => at(metres, dense, precision)),
    (measures) => measures.errorMetres <= errorMetres,
  );
}

/**
 * Finds the loosest settings within an error budget, or the tightest within a vertex budget, for every subject.
 * It yields between Items, so that a caller can stay responsive or give up.
 */
export function* tune(subjects: Subject[], base: FitOptions, budget: Budget): Generator<void, Tuning> {
  const options = yield* search(subjects, { ...base, max_vertices: undefined }, budget);
  const key = 'vertices' in budget ? 'vertices' : 'errorMetres';
  let worst: Tuning['worst'] | undefined;
  for (const subject of subjects) {
    yield;
    const measures = measured(subject, options);
    if (measures && (!worst || measures[key] > worst[key])) worst = { ...measures, id: subject.id };
  }
  if (!worst)
    throw new InputError(
      'there is no footprint to tune',
      'Open a source with at least one readable raster whose Item has no fit of its own.',
      'nothing-to-do',
    );
  return { options, worst, met: isWithin(budget, worst) };
}

export interface TradeOff extends Pick<Measures, 'vertices' | 'errorMetres'> {
  setting: FitOptions;
}

const CURVE_PIXELS = [1000, 300, 100, 50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1];

/** What one Item gives for a range of its main setting, loosest first, one point at a time. */
export function* tradeOffs(traces: Trace[], base: FitOptions): Generator<TradeOff | undefined> {
  // A copy, so that the edges kept for the setting in use are not pushed out.
  const subject = { id: '', traces: traces.map((trace) => ({ ...trace })) };
  const pixelMetres = shapeOf(subject.traces[0]).placement.atAnchor.shortest;
  let last: number | undefined;
  for (const pixels of CURVE_PIXELS) {
    const metres = pixels * pixelMetres;
    const setting: FitOptions =
      fitModeOf(base) === 'manual'
        ? { fit: 'manual', simplify_tolerance: Number((metres / METRES_PER_DEGREE).toPrecision(2)) }
        : {
            max_error:
              parseMaxError(base.max_error).unit === 'px' ? `${pixels}px` : `${Number(metres.toPrecision(2))}m`,
          };
    const measures = measured(subject, { ...base, ...setting });
    yield measures && measures.vertices !== last
      ? { vertices: measures.vertices, errorMetres: measures.errorMetres, setting }
      : undefined;
    last = measures?.vertices;
  }
}
