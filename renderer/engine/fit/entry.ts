import type { ScannedDraft } from '../../../shared/api/messages.ts';
import { forgetShapes } from '../../../shared/footprint/shape.ts';
import { tracesOf } from '../../../shared/items/fit-item.ts';
import type { Label } from './messages.ts';

const MAX_SHARED = 1000;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
/** Values that are alike in most Items, as CRSs and bands are, by their JSON. */
const [sharedPlaces, shared] = [new Map<string, number>(), [] as unknown[]];

function placeOf(value: object): unknown {
  const text = JSON.stringify(value);
  if (!sharedPlaces.has(text) && shared.length < MAX_SHARED) sharedPlaces.set(text, shared.push(value) - 1);
  return sharedPlaces.has(text) ? { shared: sharedPlaces.get(text) } : value;
}

const unshared = <T>(value: T): T =>
  (value as { shared?: number }).shared === undefined ? value : (shared[(value as { shared: number }).shared] as T);

/**
 * One Item in the fitting thread. Out of sight, its scene is bytes outside the heap: that is a third of the size, and
 * the collector lets the heap grow in proportion to what it holds.
 */
export class Entry {
  /** The version of the settings that its footprint is of. */
  fitted?: number;
  /** What the page was told that it is called, unless that is what its draft says. */
  label?: Label;
  /** True once its Item has been made with no edit and no fault. While a slider moves, a fit alone then does for it. */
  isPlain = false;
  private open?: ScannedDraft;

  private constructor(
    readonly id: string,
    private readonly bytes: Uint8Array,
    private readonly start: number,
    private readonly end: number,
  ) {}

  static all(drafts: ScannedDraft[]): Entry[] {
    const parts = drafts.map(({ draft, ...rest }) => {
      const assets = draft.assets.map(({ bands, trace, ...asset }) => ({
        ...asset,
        bands: placeOf(bands),
        trace: { ...trace, grid: { ...trace.grid, crs: placeOf(trace.grid.crs) } },
      }));
      return encoder.encode(JSON.stringify({ ...rest, draft: { ...draft, assets } }));
    });
    const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    return parts.map(
      (part, at) => (bytes.set(part, end), new Entry(drafts[at].draft.id, bytes, end, (end += part.length))),
    );
  }

  /** The same object until it is released, and with it the edges that were followed for its traces. */
  get scanned(): ScannedDraft {
    if (this.open) return this.open;
    this.open = JSON.parse(decoder.decode(this.bytes.subarray(this.start, this.end))) as ScannedDraft;
    for (const asset of this.open.draft.assets)
      [asset.bands, asset.trace.grid.crs] = [unshared(asset.bands), unshared(asset.trace.grid.crs)];
    return this.open;
  }

  release(): void {
    if (this.open) tracesOf(this.open.draft).forEach(forgetShapes);
    this.open = undefined;
  }
}
