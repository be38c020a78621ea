import { ZSTDDecoder } from 'zstddec';
import type { Decompress } from './codecs.ts';

export async function zstdCodec(): Promise<Decompress> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return (bytes, size) => decoder.decode(bytes, size);
}
