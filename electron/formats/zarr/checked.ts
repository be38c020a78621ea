import * as zarr from 'zarrita';
import { damaged } from '../../datasets/format.ts';
import { sizeOf } from '../cubes/cube.ts';

const BLOSC_HEADER_BYTES = 16;

// Given a cut chunk, Blosc reads on past its end, and returns what it finds there.
for (const [name, load] of [...zarr.registry].filter(([each]) => each.endsWith('blosc')))
  zarr.registry.set(name, async () => {
    const codecs = await load();
    return {
      fromConfig(config, meta) {
        const codec = codecs.fromConfig(config, meta);
        const decode = codec.decode.bind(codec);
        return Object.assign(codec, {
          decode(bytes: Uint8Array) {
            if (bytes.length < BLOSC_HEADER_BYTES || Buffer.from(bytes.subarray(12, 16)).readUInt32LE() > bytes.length)
              throw damaged('a chunk is shorter than its header says');
            return decode(bytes);
          },
        });
      },
    };
  });

/** The library takes a chunk with too few values as it comes. */
export function withChunksChecked<T extends zarr.Array<zarr.DataType>>(array: T): T {
  const getChunk = array.getChunk.bind(array);
  array.getChunk = async (...parameters) => {
    const chunk = await getChunk(...parameters);
    if (chunk.data.length < sizeOf(chunk.shape)) throw damaged(`a chunk of ${array.path.slice(1)} has too few values`);
    return chunk;
  };
  return array;
}
