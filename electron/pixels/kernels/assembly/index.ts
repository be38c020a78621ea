/** The innermost loops of decoding, in AssemblyScript. `scripts/build.mjs` compiles them to WebAssembly. */
export { inflate } from './inflate';
export { lzw } from './lzw';
export { accumulate, joinPlanes } from './predictors';
export { alikeAtEnd, alikeAtStart, findEnds } from './runs';

/** Memory from here on is the caller's. */
export function freeMemory(): usize {
  return (__heap_base + 63) & ~63;
}
