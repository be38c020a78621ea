/** The kind of file that holds a photo. A DNG is a TIFF. */
export type Container = 'jpeg' | 'png' | 'webp' | 'heic' | 'tiff';

/** `head` is at least the first 12 bytes, as Latin-1. */
export function containerOf(head: string): Container | undefined {
  if (head.startsWith('\xff\xd8\xff')) return 'jpeg';
  if (head.startsWith('\x89PNG')) return 'png';
  if (head.startsWith('RIFF') && head.startsWith('WEBP', 8)) return 'webp';
  if (/^ftyp(he[iv][cxms]|m[is]f1)/.test(head.slice(4))) return 'heic';
  return head.startsWith('II*\0') || head.startsWith('MM\0*') ? 'tiff' : undefined;
}
