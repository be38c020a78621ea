import type { ByteSource } from '../common/storage.ts';

interface Wanted {
  offset: number;
  end: number;
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

/** Reading this much that is not needed costs less than another request. */
const MAX_GAP = 64 << 10;
const MAX_MERGED = 8 << 20;

/** Reads that are asked for in the same turn, and lie close together, become one. */
export function coalesced(source: ByteSource): ByteSource {
  let waiting: Wanted[] = [];
  const send = (): void => {
    const groups: { offset: number; end: number; parts: Wanted[] }[] = [];
    for (const part of waiting.sort((a, b) => a.offset - b.offset)) {
      const last = groups.at(-1);
      if (last && part.offset <= last.end + MAX_GAP && part.end - last.offset <= MAX_MERGED) {
        last.end = Math.max(last.end, part.end);
        last.parts.push(part);
      } else groups.push({ offset: part.offset, end: part.end, parts: [part] });
    }
    waiting = [];
    for (const { offset, end, parts } of groups) {
      source.read(offset, end - offset).then(
        (bytes) => parts.forEach((part) => part.resolve(bytes.subarray(part.offset - offset, part.end - offset))),
        (error: unknown) => parts.forEach((part) => part.reject(error)),
      );
    }
  };
  return {
    ...source,
    read: (offset, length) =>
      new Promise((resolve, reject) => {
        const end = Math.min(source.size, offset + length);
        if (end <= offset) resolve(new Uint8Array());
        else if (waiting.push({ offset, end, resolve, reject }) === 1) setImmediate(send);
      }),
  };
}
