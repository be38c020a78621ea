import { create } from 'zustand';
import type { Progress, ScannedDraft, StreamEvent } from '../../shared/api/messages.ts';
import { traceOptionsOf } from '../../shared/footprint/options.ts';
import type { ItemDraft, DraftAsset } from '../../shared/items/item-draft.ts';
import { adviceOf, type Advice, type Problem } from '../../shared/problem.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import { readingKeyOf } from '../../shared/recipe/reading-key.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { follow } from '../engine/client.ts';
import { draftPacker, type PackedDrafts } from '../engine/fit/packed-drafts.ts';
import { useConsent } from './consent.ts';
import { whileShown } from './lifetime.ts';
import { collectionOf, ownCollectionOf, useRecipe, type RecipeState } from './recipe.ts';
import { select, useSelection } from './selection.ts';

/** What the page keeps of a scene. The traces, which are most of its size, are kept by the fitting thread alone. */
export interface DraftSummary extends Pick<ItemDraft, 'id'>, Pick<ScannedDraft, 'made'> {
  /** Milliseconds since 1970. */
  time: number;
  /** Those of its files that a problem names. The others' names would be a quarter of what the page holds. */
  filesWithProblems?: string[];
  collar?: DraftAsset['collar'];
}

export interface ScanState {
  status: 'reading' | 'done' | 'cancelled' | 'failed';
  drafts: DraftSummary[];
  /** Those that came last, whole, on their way to the fitting thread. */
  arrived: PackedDrafts[];
  first?: ItemDraft;
  /** Goes up when `scenes` starts afresh instead of growing. */
  generation: number;
  problems: Problem[];
  progress?: Progress;
  error?: Advice;
  /** The most Items that are traced for tuning. An export always does all. */
  sampleSize: number;
  isSample: boolean;
}

const SAMPLE_SIZE = { local: 5000, remote: 200 };
/** An edit that needs the files read again waits this long for the next keystroke. */
const PAUSE_MS = 300;
const [FEW, ITEMS_PER_MS] = [1000, 40];

const UNREAD: Omit<ScanState, 'drafts' | 'arrived' | 'generation'> = {
  status: 'done',
  problems: [],
  progress: undefined,
  error: undefined,
  sampleSize: SAMPLE_SIZE.local,
  isSample: false,
};

export const useScan = create<ScanState>(() => ({ ...UNREAD, drafts: [], arrived: [], generation: 0 }));

const nextScan = whileShown.turns();
/** The footprints of earlier settings stay until there are new ones, so that the map does not blink. */
let showsOld = false;

function summaryOf(
  { draft: { id, datetime, assets, companions = [] }, made }: ScannedDraft,
  named: Set<string>,
): DraftSummary {
  const filesWithProblems = [...assets, ...companions].map(({ href }) => href).filter((href) => named.has(href));
  const collar = assets.find((asset) => asset.collar !== undefined)?.collar;
  return {
    id,
    time: Date.parse(datetime),
    ...(filesWithProblems.length > 0 && { filesWithProblems }),
    ...(collar !== undefined && { collar }),
    ...(made && { made }),
  };
}

/** An event of a scan, with its drafts in the two forms in which they are kept. */
type Arrival = Exclude<StreamEvent, { scenes: unknown }> | { scenes: DraftSummary[]; packed: PackedDrafts };

/**
 * Each arrival copies the lists of all Items, so arrivals are joined the more, the more Items there are. Drafts are
 * packed before they wait, or the heap would grow with them.
 */
async function* gathered(arrivals: AsyncIterable<StreamEvent[]>): AsyncGenerator<Arrival[]> {
  const pack = draftPacker();
  // The engine sends a file's problems before its draft.
  const named = new Set<string>();
  const arrivalOf = (event: StreamEvent): Arrival[] => {
    if ('problem' in event) named.add(event.problem.file);
    if (!('scenes' in event)) return [event];
    const drafts = event.scenes.map(({ scene, ...rest }) => ({ draft: scene, ...rest }));
    const scenes = drafts.map((each) => summaryOf(each, named));
    return drafts.length > 0 ? [{ ...event, scenes, packed: pack(drafts) }] : [];
  };
  let [held, last]: [Arrival[], number] = [[], 0];
  for await (const events of arrivals) {
    held.push(...events.flatMap(arrivalOf));
    const isUrgent = events.some((event) => 'error' in event || 'end' in event);
    if (!isUrgent && performance.now() - last < (useScan.getState().drafts.length - FEW) / ITEMS_PER_MS) continue;
    yield held;
    [held, last] = [[], performance.now()];
  }
}

function take(state: ScanState, events: Arrival[]): ScanState {
  const next = { ...state };
  const drafts = events.flatMap((event) => ('scenes' in event ? event.scenes : []));
  const arrived = events.flatMap((event) => ('scenes' in event ? [event.packed] : []));
  const problems = events.flatMap((event) => ('problem' in event ? [event.problem] : []));
  if (drafts.length > 0) [next.drafts, next.arrived] = [state.drafts.concat(drafts), arrived];
  next.first ??= arrived[0]?.base.draft;
  if (problems.length > 0) next.problems = [...state.problems, ...problems];
  for (const event of events) {
    if ('progress' in event) next.progress = event.progress;
    if ('end' in event) Object.assign(next, event.end, { status: 'done' });
  }
  return next;
}

function startAfresh(): void {
  showsOld = false;
  useScan.setState(({ generation }) => ({ drafts: [], arrived: [], first: undefined, generation: generation + 1 }));
}

/** For a scan that ends before it has an Item. The selected Item is of earlier settings, so nothing can be asked about it. */
function stopShowingOld(): void {
  if (showsOld) startAfresh();
  if (useScan.getState().drafts.length === 0) select(undefined);
}

/** Traces the collection on screen. The engine reads only the files that it has not traced with these options. */
export async function scan(sampleSize = useScan.getState().sampleSize): Promise<void> {
  const signal = nextScan();
  useScan.setState({ status: 'reading', problems: [], progress: undefined, error: undefined, sampleSize });
  showsOld = true;
  const collection = ownCollectionOf()!;
  const siblings = useRecipe.getState().recipe?.collections.filter((other) => other !== collection);
  // An early Item stands in for the rest as old footprints do, so it is wanted only where there are none.
  const wantsEarly = useScan.getState().drafts.length === 0;
  try {
    for await (const events of gathered(
      follow('scan', { collection, siblings, sampleSize, wantsEarly, consent: useConsent.getState() }, signal),
    )) {
      const lasting = events.filter((event) => !('isEarly' in event));
      if (showsOld && lasting.some((event) => 'scenes' in event || 'end' in event)) startAfresh();
      useScan.setState((state) => take(state, showsOld ? events : lasting));
      const { drafts, status } = useScan.getState();
      const { id } = useSelection.getState();
      const isGone = status === 'done' && !drafts.some((draft) => draft.id === id);
      if (id === undefined || isGone) select(drafts[0]?.id);
    }
  } catch (error) {
    if (signal.aborted) return;
    stopShowingOld();
    useScan.setState({ status: 'failed', error: adviceOf(error) });
  }
}

export function cancelScan(): void {
  nextScan();
  stopShowingOld();
  useScan.setState({ status: 'cancelled' });
}

/** All of a recipe that a scan depends on. Fit options are not among it, so a slider never reads a pixel. */
function scanKey(state: RecipeState): string {
  const { asset_storage, chunk_storage: set, item = {}, footprint = {}, tasks } = collectionOf(state) ?? {};
  return JSON.stringify([
    asset_storage,
    set?.use_existing && set,
    selectionOf(collectionOf(state)),
    readingKeyOf(item),
    item.made_by_tasks && tasks,
    // Of a product's rasters, only those that are merged are traced.
    describesProduct(item) && (footprint.merge ?? 'first') === 'first',
    traceOptionsOf(footprint),
    footprint.dst_crs,
  ]);
}

export function scanWhenRecipeChanges(): void {
  whileShown.onEnd(() => {
    startAfresh();
    useScan.setState(UNREAD);
  });
  useConsent.subscribe(() => collectionOf(useRecipe.getState())?.item?.made_by_tasks && void scan());
  useRecipe.subscribe((state, before) => {
    if (state.isCatalog) return;
    if (state.opening !== before.opening) {
      const isRemote = collectionOf(state)!.asset_storage.some(({ uri }) => isUrl(uri));
      void scan(SAMPLE_SIZE[isRemote ? 'remote' : 'local']);
    } else if (scanKey(state) !== scanKey(before)) {
      const signal = nextScan();
      showsOld = true;
      useScan.setState({ status: 'reading', progress: undefined });
      setTimeout(() => signal.aborted || scan(), PAUSE_MS);
    }
  });
}
