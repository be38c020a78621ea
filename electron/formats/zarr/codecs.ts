// The codecs of numcodecs that zarrita lacks, and the words for those that nothing here reads.
import * as zarr from 'zarrita';
import { InputError } from '../../../shared/problem.ts';

type Decode = (bytes: Uint8Array) => Promise<Uint8Array>;
type Loader = Parameters<typeof zarr.registry.set>[1];

/** The containers of Python's lzma module. */
const [XZ, ALONE] = [1, 2];

export const unread = (what: string): InputError =>
  new InputError(
    `it uses ${what}, which Stacsmith cannot read`,
    'Write the store again with xarray’s usual encoding, or filter it out.',
    'unsupported-format',
  );

function register(name: string, codecFor: (configuration: Record<string, unknown>) => object): void {
  const load = (() => ({ fromConfig: (configuration = {}) => codecFor(configuration) })) as unknown as Loader;
  for (const each of [name, `numcodecs.${name}`]) zarr.registry.set(each, load);
}

/** The library takes a whole buffer to be the chunk, and Node's small buffers share one. */
const ofBytes = (decode: Decode): object => ({
  kind: 'bytes_to_bytes',
  decode: async (bytes: Uint8Array) => new Uint8Array(await decode(bytes)),
});

register('bz2', () =>
  ofBytes(async (bytes) => (await import('seek-bzip')).default.decode(Buffer.from(bytes), undefined, true)),
);
register('lzma', ({ format = XZ, filters }) => {
  if (format !== XZ && format !== ALONE) throw unread('the codec lzma with no container');
  if (Array.isArray(filters) && filters.length > 1) throw unread('the codec lzma with a chain of filters');
  return ofBytes(async (bytes) =>
    (format === XZ ? await import('@napi-rs/lzma/xz') : await import('@napi-rs/lzma/lzma')).decompressSync(bytes),
  );
});
// Quantizing rounds values as they are written, and leaves nothing to undo.
register('quantize', ({ dtype, astype }) => {
  if (astype && astype !== dtype) throw unread('the filter quantize with a change of type');
  return { kind: 'array_to_array', decode: (chunk: unknown) => chunk };
});

/** The refusal within an error of the library, where the store is sound and has a feature that is not read. */
export function refusalIn(error: unknown): InputError | undefined {
  if (error instanceof InputError) return error;
  if (zarr.isZarritaError(error, 'UnknownCodecError'))
    return unread(`the codec ${error.codec.replace('numcodecs.', '')}`);
  if (zarr.isZarritaError(error, 'UnsupportedError')) return unread(error.feature);
  return error instanceof Error ? refusalIn(error.cause) : undefined;
}
