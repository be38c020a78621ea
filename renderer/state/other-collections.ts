import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { ask } from '../engine/client.ts';
import type { Fitted } from '../engine/fit/messages.ts';
import { outlineOf } from '../engine/fit/outline.ts';
import type { BodyOf } from '../engine/routes.ts';
import { useConsent } from './consent.ts';
import { whileOpen } from './lifetime.ts';
import { useRecipe } from './recipe.ts';
import { useScan } from './scan.ts';

interface Footprints {
  /** Each has a footprint, whose polygons are kept as JSON, at a fifth of the size. */
  items: Fitted[];
  isSample: boolean;
}

/** A Collection of the recipe that is not on screen. */
export interface OtherCollection extends Footprints {
  id: string;
  position: number;
}

/** The Items that are drawn of all other Collections together. Each in a bucket costs requests. */
const DRAWN = { local: 3000, remote: 200 };
const LEAST_DRAWN_OF_EACH = 20;
const NONE: Footprints = { items: [], isSample: false };

export const useOtherCollections = whileOpen.store<{ others: OtherCollection[] }>(() => ({ others: [] }));

/** By the JSON of the request that gave them. Only those of the recipe as it is are kept. */
let known = new Map<string, Footprints>();
const nextReading = whileOpen.turns();

function questionsNow(): { position: number; id: string; key: string }[] {
  const { recipe, isCatalog } = useRecipe.getState();
  const collections = recipe && !isCatalog && recipe.collections.length > 1 ? recipe.collections : [];
  // Of a sibling, only the files that it takes matter, so tuning one Collection reads no other again.
  const asSibling = ({ id, preset, asset_storage, item }: CollectionRecipe): CollectionRecipe => ({
    id,
    preset,
    asset_storage,
    item: item && { ...item, edits: undefined, properties: undefined },
  });
  return collections.map((collection, position) => {
    const most = DRAWN[collection.asset_storage.some(({ uri }) => isUrl(uri)) ? 'remote' : 'local'];
    const key = JSON.stringify({
      collection,
      siblings: collections.toSpliced(position, 1).map(asSibling),
      sampleSize: Math.max(LEAST_DRAWN_OF_EACH, Math.floor(most / (collections.length - 1))),
      consent: useConsent.getState(),
    });
    return { position, id: collection.id, key };
  });
}

function compact(item: { id: string }): Fitted[] {
  const { footprint, ...rest } = outlineOf(item.id, item as StacDocument);
  return footprint ? [{ ...rest, footprint: { ...footprint, polygons: JSON.stringify(footprint.polygons) } }] : [];
}

async function read(key: string, signal: AbortSignal): Promise<Footprints> {
  try {
    const { items, isSample } = await ask('overview', JSON.parse(key) as BodyOf<'overview'>, signal);
    return { items: items.flatMap(compact), isSample };
  } catch {
    // Its problems are shown when it is on screen.
    return NONE;
  }
}

let wantedKey = '';

async function refresh(): Promise<void> {
  const [all, { current }] = [questionsNow(), useRecipe.getState()];
  const wanted = all.filter(({ position }) => position !== current);
  // The Collection on screen has the threads first.
  const mustWait = useScan.getState().status === 'reading';
  if (wantedKey === (wantedKey = JSON.stringify([wanted, mustWait]))) return;
  const signal = nextReading();
  known = new Map(all.flatMap(({ key }) => (known.has(key) ? [[key, known.get(key)!]] : [])));
  const show = (): void =>
    useOtherCollections.setState(({ others }) => ({
      // The footprints of earlier settings stay until there are new ones, so that the map does not blink.
      others: wanted.map(({ position, id, key }) => ({
        ...(known.get(key) ?? others.find((other) => other.id === id) ?? NONE),
        id,
        position,
      })),
    }));
  show();
  const unread = mustWait ? [] : wanted.filter(({ key }) => !known.has(key));
  const readOn = async (): Promise<void> => {
    for (let next = unread.shift(); next; next = unread.shift()) {
      const footprints = await read(next.key, signal);
      if (signal.aborted) return;
      known.set(next.key, footprints);
      show();
    }
  };
  // Two at a time: one bucket that hangs holds up no other Collection, and the browser has connections to spare.
  await Promise.all([readOn(), readOn()]);
}

export function keepOtherCollectionsCurrent(): void {
  whileOpen.onEnd(() => ([known, wantedKey] = [new Map(), '']));
  useRecipe.subscribe(() => void refresh());
  useConsent.subscribe(() => void refresh());
  useScan.subscribe(({ status }, before) => status === before.status || void refresh());
  void refresh();
}
