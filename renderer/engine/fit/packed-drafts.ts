import type { ScannedDraft } from '../../../shared/api/messages.ts';
import { deltaOf, valueOf, type Delta } from './delta.ts';
import { textOf } from './utf8.ts';

/**
 * Drafts as the fitting thread keeps them: bytes outside the heap, each only by how it differs from the first of its
 * scan. The page packs them as they arrive and hands the bytes over, so neither thread holds many drafts as objects.
 */
export interface PackedDrafts {
  /** The first draft of the scan. */
  base: ScannedDraft;
  ids: string[];
  /** Where each draft's JSON ends in `bytes`. */
  ends: number[];
  bytes: Uint8Array<ArrayBuffer>;
}

/** The most bytes of UTF-8 for one unit of a string. */
const BYTES_PER_UNIT = 3;
const encoder = new TextEncoder();

/** Returns what packs the drafts of one scan. */
export function draftPacker(): (drafts: ScannedDraft[]) => PackedDrafts {
  let base: ScannedDraft | undefined;
  // Used again and again, since a browser frees the results of `encode` only in a full collection.
  let scratch = new Uint8Array();
  return (drafts) => {
    base ??= drafts[0];
    const texts = drafts.map((draft) => JSON.stringify(deltaOf(draft, base)));
    const room = BYTES_PER_UNIT * texts.reduce((sum, { length }) => sum + length, 0);
    if (room > scratch.length) scratch = new Uint8Array(2 * room);
    let end = 0;
    const ends = texts.map((text) => (end += encoder.encodeInto(text, scratch.subarray(end)).written));
    return { base, ids: drafts.map(({ draft }) => draft.id), ends, bytes: scratch.slice(0, end) };
  };
}

export function unpackDraft(bytes: Uint8Array, base: ScannedDraft): ScannedDraft {
  return valueOf(JSON.parse(textOf(bytes)) as Delta, base) as ScannedDraft;
}
