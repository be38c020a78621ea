import { create } from 'zustand';
import type { FitOptions } from '../../shared/footprint/options.ts';
import type { Budget, TradeOff } from '../../shared/footprint/tune.ts';
import { InputError } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask } from '../engine/client.ts';
import {
  BARE_LENGTH,
  type Detail,
  type Fitted,
  type Label,
  type PackedReport,
  type FitReport,
  type Request,
} from '../engine/fit/messages.ts';
import { unpack } from '../engine/fit/parcel.ts';
import { whileShown } from './lifetime.ts';
import { complain } from './notice.ts';
import { collectionOf, optionsOf, useRecipe } from './recipe.ts';
import { keepRefusedIdsCurrent, useRefusedIds } from './refused-ids.ts';
import { useScan } from './scan.ts';
import { useSelection } from './selection.ts';

export interface FitState {
  /** This, its values and `errors` change in place, since a copy of 100,000 takes a frame. `revision` says when. */
  fitted: Map<string, Fitted>;
  revision: number;
  /** The ids and times that the last revision has changed. */
  relabelled?: Map<string, Label>;
  /** Those that have a note or an error. */
  troubled: Fitted[];
  tradeOffs?: TradeOff[];
  pinned?: FitOptions;
  /** Metres. */
  errors: Map<string, number>;
  detail?: Detail;
  /** False while anything on screen is still that of earlier settings. */
  isSettled: boolean;
}

export const useFits = create<FitState>(() => ({
  fitted: new Map(),
  errors: new Map(),
  revision: 0,
  troubled: [],
  isSettled: true,
}));

/** Passing over an Item with the arrow keys should not read all of its pixels. */
const OUTLINE_PAUSE_MS = 250;

const worker = new Worker(new URL('../engine/fit/worker.ts', import.meta.url), { type: 'module' });
let sent = 0;
/** Reports from before this request are about other scenes. */
let firstOfGeneration = 0;
let onTuned: ((tuned: FitReport['tuned']) => void) | undefined;
const awaitingItems: ((items: StacDocument[]) => void)[] = [];
const nextOutline = whileShown.turns();

function send(request: Request): void {
  sent++;
  worker.postMessage(request, 'drafts' in request ? request.drafts.map(({ bytes }) => bytes.buffer) : []);
  if (useFits.getState().isSettled) useFits.setState({ isSettled: false });
}

const troubled = new Map<string, Fitted>();
let relabelled: Map<string, Label> | undefined;
let revising: number | undefined;

function revise(): void {
  clearTimeout(revising);
  revising = undefined;
  useFits.setState((state) => ({
    revision: state.revision + 1,
    relabelled,
    troubled: troubled.size + state.troubled.length > 0 ? [...troubled.values()] : state.troubled,
  }));
  relabelled = undefined;
}

const NO_NOTES: Fitted['notes'] = [];

/** An earlier footprint is written over, so that a refit of 100,000 Items leaves nothing for the collector. */
function takeBare(numbers: Float64Array): void {
  const { fitted, errors } = useFits.getState();
  const { drafts } = useScan.getState();
  for (let start = 0; start < numbers.length; start += BARE_LENGTH) {
    const [at, west, south, east, north, vertices, errorMetres] = numbers.subarray(start, start + BARE_LENGTH);
    const { id } = drafts[at];
    const footprint = troubled.delete(id) ? undefined : fitted.get(id)?.footprint;
    if (footprint) {
      Object.assign(footprint.bbox, [west, south, east, north]);
      footprint.vertices = vertices;
      footprint.polygons &&= undefined;
    } else fitted.set(id, { id, footprint: { bbox: [west, south, east, north], vertices }, notes: NO_NOTES });
    errors.set(id, errorMetres);
  }
}

function receive({ bulk, ...rest }: PackedReport): void {
  const report = { ...rest, ...unpack(bulk) };
  if (report.items) for (const resolve of awaitingItems.splice(0)) resolve(report.items);
  if (report.heard < firstOfGeneration) return;
  const { fitted, errors } = useFits.getState();
  for (const each of report.fitted) {
    fitted.set(each.id, each);
    if (each.error) errors.delete(each.id);
    if (each.error || each.notes.length > 0) troubled.set(each.id, each);
    else troubled.delete(each.id);
  }
  for (const [id, metres] of report.errors) errors.set(id, metres);
  takeBare(report.bare);
  for (const [id, label] of report.labels) (relabelled ??= new Map()).set(id, label);
  // What follows a revision looks at every Item, so it comes less often the more there are.
  if (report.count > 0) revising ??= window.setTimeout(revise, 30 + fitted.size / 100);
  if (report.detail !== undefined) useFits.setState({ detail: report.detail ?? undefined });
  if (report.tradeOffs) useFits.setState({ tradeOffs: report.tradeOffs });
  if (report.isIdle && report.heard === sent) {
    if (revising) revise();
    useFits.setState({ isSettled: true });
  }
  if (report.tuned) onTuned?.(report.tuned);
}

let visibleKey = '';

/** These Items are refitted first. */
export function showingItems(visible: string[]): void {
  if (visibleKey !== (visibleKey = `${firstOfGeneration} ${visible}`)) send({ visible });
}

export function pin(pinned: FitOptions | undefined): void {
  useFits.setState({ pinned });
  sendView();
}

function sendView(): void {
  const state = useRecipe.getState();
  const { id: collection = '', item: recipe, overrides } = collectionOf(state) ?? {};
  const { uri: destination, ...publishing } = state.recipe?.export ?? {};
  send({
    view: {
      options: optionsOf(state),
      overrides,
      pinned: useFits.getState().pinned,
      collection,
      recipe,
      refused: useRefusedIds.getState().refused,
      destination,
      publishing,
      selected: useSelection.getState().id,
    },
  });
}

/** The exact valid pixels of the selected Item, for what its footprint leaves out and takes in. */
function fetchOutline(): void {
  const signal = nextOutline();
  const { id } = useSelection.getState();
  if (
    id === undefined ||
    useRecipe.getState().isCatalog ||
    collectionOf(useRecipe.getState())?.item?.made_by_tasks ||
    useScan.getState().status === 'reading'
  )
    return;
  setTimeout(() => {
    ask('outline', { collection: collectionOf(useRecipe.getState())!, id }, signal).then(
      (traces) => send({ outline: { id, traces } }),
      (error: unknown) => signal.aborted || complain(error),
    );
  }, OUTLINE_PAUSE_MS);
}

/** Searches for settings that meet a budget. Resolves to undefined if another search, or none, takes its place. */
export function tuneTo(budget: Budget | undefined): Promise<FitReport['tuned']> {
  onTuned?.(undefined);
  send({ tune: budget });
  return new Promise((resolve) => (onTuned = resolve));
}

/** Every Item on screen that can be made, as tasks would get it. */
export function makeItems(): Promise<StacDocument[]> {
  send({ wantsItems: true });
  return new Promise((resolve) => awaitingItems.push(resolve));
}

export function startFitting(): void {
  worker.addEventListener('message', ({ data }: MessageEvent<PackedReport>) => receive(data));
  worker.addEventListener('error', ({ message }) =>
    complain(
      new InputError(
        `a footprint could not be measured (${message})`,
        'Change a setting, and report it.',
        'footprint-failed',
      ),
    ),
  );
  whileShown.onEnd(() => useFits.setState({ pinned: undefined }));
  useRecipe.subscribe(sendView);
  keepRefusedIdsCurrent();
  useRefusedIds.subscribe(sendView);
  useSelection.subscribe(() => {
    sendView();
    fetchOutline();
  });
  useScan.subscribe(({ arrived, generation, status }, before) => {
    const startsAfresh = generation !== before.generation;
    if (startsAfresh) {
      void tuneTo(undefined);
      firstOfGeneration = sent + 1;
      troubled.clear();
      relabelled = undefined;
      useFits.setState({ fitted: new Map(), errors: new Map(), detail: undefined, tradeOffs: undefined });
      revise();
    }
    if (arrived !== before.arrived) send({ drafts: arrived, startsAfresh });
    if (status !== before.status) fetchOutline();
  });
}
