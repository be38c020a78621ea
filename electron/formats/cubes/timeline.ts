// Finds which of a cube's variables date it, in the layouts of CF, ECMWF, Iris, THREDDS and WRF.
import { isTimeUnit, lengthOf } from './cf-time.ts';
import { groupOf, isCoordinate, shortNameOf, sizeOf, textOf, type Cube, type Variable } from './cube.ts';
import { boundsOf, seriesOf, shifted, textSeriesOf, type Series } from './series.ts';

export interface Timeline {
  /** The times that the data are valid for. */
  valid?: Series;
  bounds?: Series;
  /** When each run of a forecast began. Where nothing gives the valid times, `valid` is this same series. */
  reference?: Series;
  /** The dimension along which a split goes, and the times that name its steps. */
  steps?: { dimension: string; series: Series };
  /** Variables that should date the cube or add to its dates, and cannot. */
  unread: Variable[];
}

const REFERENCE = /^(reftime\d*|forecast_reference_time|init(ial(i[sz]ation)?)?_time)$/i;
const PERIOD = /^(step|lead_?time|prediction_timedelta|forecast_(period|hour|time\d*)|time_?offset\d*)$/i;
const TIME = /^(x?times?|valid_time|date_?time)$/i;
/** A time for each cell is read whole. */
const MOST_CELL_TIMES = 1e7;

const standardNameOf = (variable: Variable): string => textOf(variable, 'standard_name');
const isNamed = (variable: Variable, standard: string, names: RegExp): boolean =>
  standardNameOf(variable) === standard || names.test(shortNameOf(variable.name));
const isText = ({ dataType }: Variable): boolean => dataType === 'other';
const hasTimeUnit = (variable: Variable): boolean => !isText(variable) && isTimeUnit(textOf(variable, 'units'));
const isPlainlyValid = (variable: Variable): boolean => isNamed(variable, 'time', /^valid_time$/);
const isReference = (variable: Variable): boolean => isNamed(variable, 'forecast_reference_time', REFERENCE);
const isPeriod = (variable: Variable): boolean =>
  standardNameOf(variable) === 'forecast_period' ||
  (PERIOD.test(shortNameOf(variable.name)) && !hasTimeUnit(variable) && Boolean(lengthOf(textOf(variable, 'units'))));
const seemsTime = (variable: Variable): boolean => isNamed(variable, 'time', TIME) || textOf(variable, 'axis') === 'T';

/** Where runs and periods each have a dimension, a step is a whole run. */
function stepsAlong(valid: Series, reference: Series | undefined, grid: string[]): Timeline['steps'] {
  const runs = reference?.dimensions.filter((name) => valid.dimensions.includes(name) && !grid.includes(name));
  if (valid.dimensions.length > 1 && runs?.length === 1) return { dimension: runs[0], series: reference! };
  const varying = valid.dimensions.filter((_, at) => valid.shape[at] > 1);
  const dimension = varying[0] ?? valid.dimensions[0];
  return varying.length > 1 || dimension === undefined ? undefined : { dimension, series: valid };
}

/** `grid` has the dimensions of the rows and columns of `lead`, the variable that the times are wanted for. */
export function timelineOf(cube: Cube, lead: Variable, grid: string[]): Timeline {
  const seriesFor = (each: Variable): Series => (isText(each) ? textSeriesOf(each, lead) : seriesOf(each));
  const isOfLead = ({ dimensions }: Pick<Series, 'dimensions'>): boolean =>
    dimensions.every((name) => lead.dimensions.includes(name));
  const listed = textOf(lead, 'coordinates').split(/\s+/);
  const rank = (each: Variable): number =>
    8 * Number(isOfLead(seriesFor(each))) -
    16 * Number(/b(ou)?nds$/.test(each.name)) -
    32 * Number(isOfCells(each)) +
    4 * Number(isPlainlyValid(each)) +
    2 * Number(isCoordinate(each)) +
    Number(shortNameOf(each.name) === 'time') +
    // Text is the last resort, but WRF's is exact where its XTIME is a float32.
    (isText(each) ? (shortNameOf(each.name) === 'Times' ? 0.8 : -15) : 0) +
    Number(listed.includes(shortNameOf(each.name))) / 2 +
    Number(groupOf(each.name) === groupOf(lead.name)) / 4;
  const isOfCells = (each: Variable): boolean =>
    seriesFor(each).dimensions.length > 1 && each.dimensions.some((name) => grid.includes(name));
  const canDate = (each: Variable): boolean =>
    seriesFor(each).dimensions.length <= 1 ||
    (isOfLead(seriesFor(each)) &&
      seemsTime(each) &&
      !(isOfCells(each) && (textOf(cube, 'time_coverage_start') || sizeOf(each.shape) > MOST_CELL_TIMES)));
  const candidates = cube.variables
    .filter((each) => (hasTimeUnit(each) || seemsTime(each) || isPeriod(each)) && canDate(each))
    .toSorted((a, b) => rank(b) - rank(a));
  const filled = candidates.filter(({ shape }) => !shape.includes(0));
  const isOfRun = (each: Variable): boolean => isOfLead(each) || sizeOf(each.shape) === 1;
  const times = filled.filter((each) => !isPeriod(each) && (hasTimeUnit(each) || isText(each)));
  const stated = filled.find((each) => isPeriod(each) && isOfRun(each));
  const period = stated && !isText(stated) && lengthOf(textOf(stated, 'units')) ? stated : undefined;
  // A time that does not say what it is, with periods along another dimension, is that of the runs.
  const isRunOf = (each: Variable): boolean =>
    isOfLead(each) &&
    shortNameOf(each.name) === 'time' &&
    !isPlainlyValid(each) &&
    Boolean(period?.dimensions.some((name) => !each.dimensions.includes(name)));
  const run = times.find((each) => isOfRun(each) && (isReference(each) || isRunOf(each)));
  const time = times.find((each) => each !== run && (!run || (seemsTime(each) && isOfRun(each)) || !period));

  const began = run && seriesFor(run);
  const valid = time ? seriesFor(time) : began && period ? shifted(began, period, 1) : began;
  const reference = began ?? (time && period && isPlainlyValid(time) ? shifted(valid!, period, -1) : undefined);
  const bounds = valid && boundsOf(cube, valid.variable);
  const isRead = (each: Variable): boolean => each === period || times.includes(each);
  return {
    valid,
    bounds: bounds && (valid.variable === period ? shifted(began!, bounds, 1) : seriesOf(bounds)),
    reference,
    steps: valid && stepsAlong(valid, reference, grid),
    unread: time ? [] : candidates.filter((each) => !isRead(each) && (seemsTime(each) || each === stated)),
  };
}
