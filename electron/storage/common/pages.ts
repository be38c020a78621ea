import type { ByteSource } from './storage.ts';

const PAGES_KEPT = 4;

/** Serves the many small reads of a header from a few larger ones. */
export function withPages(source: ByteSource, pageBytes: number): ByteSource & { peek: ByteSource['read'] } {
  const pages: { offset: number; bytes: Uint8Array }[] = [];
  const held = (offset: number, length: number): Uint8Array | undefined => {
    const end = Math.min(source.size, offset + length);
    const page = pages.find(
      (candidate) => candidate.offset <= offset && end <= candidate.offset + candidate.bytes.length,
    );
    return page?.bytes.subarray(offset - page.offset, Math.max(offset, end) - page.offset);
  };
  return {
    size: source.size,
    expect: source.expect && ((ranges) => source.expect!(ranges.filter((range) => !held(...range)))),
    close: () => source.close(),
    read: async (offset, length) => held(offset, length) ?? source.read(offset, length),
    async peek(offset, length) {
      const known = held(offset, length);
      if (known) return known;
      const bytes = await source.read(offset, Math.max(length, pageBytes));
      if (pages.push({ offset, bytes }) > PAGES_KEPT) pages.splice(1, 1);
      return bytes.subarray(0, length);
    },
  };
}
