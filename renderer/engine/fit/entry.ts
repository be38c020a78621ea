import type { ScannedDraft } from '../../../shared/api/messages.ts';
import { forgetShapes } from '../../../shared/footprint/shape.ts';
import { tracesOf } from '../../../shared/items/fit-item.ts';
import type { Label } from './messages.ts';
import { unpackDraft, type PackedDrafts } from './packed-drafts.ts';

/** One Item in the fitting thread. Its draft is unpacked only while it is in sight or being worked on. */
export class Entry {
  /** The version of the settings whose polygons the page has. */
  drawn?: number;
  /** What the page was told that it is called, unless that is what its draft says. */
  label?: Label;
  /** True once its Item has been made with no edit and no fault. While a slider moves, a fit alone then does for it. */
  isPlain = false;
  private open?: ScannedDraft;

  private constructor(
    readonly id: string,
    /** Its position in the scan. */
    readonly at: number,
    private readonly packed: { bytes: Uint8Array; base: ScannedDraft },
    private readonly start: number,
    private readonly end: number,
  ) {}

  static all({ ids, ends, bytes }: PackedDrafts, base: ScannedDraft, first: number): Entry[] {
    const packed = { bytes, base };
    return ids.map((id, at) => new Entry(id, first + at, packed, ends[at - 1] ?? 0, ends[at]));
  }

  /** The same object until it is released, and with it the edges that were followed for its traces. */
  get scanned(): ScannedDraft {
    return (this.open ??= unpackDraft(this.packed.bytes.subarray(this.start, this.end), this.packed.base));
  }

  release(): void {
    if (!this.open) return;
    // The first draft's traces are also those of every Item of the same shape, which may be in sight.
    const shared = tracesOf(this.packed.base.draft);
    for (const trace of tracesOf(this.open.draft)) if (!shared.includes(trace)) forgetShapes(trace);
    this.open = undefined;
  }
}
