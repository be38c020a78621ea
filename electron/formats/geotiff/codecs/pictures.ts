import fs from 'node:fs';
import { createRequire } from 'node:module';
import { damaged } from '../../../datasets/refusals.ts';
import { TAG } from '../tiff/directory.ts';
import { UnsupportedTiff, type StoredImage } from '../tiff/image.ts';
import { assertClaim, jpegClaim, webpClaim } from './claims.ts';
import type { Decompress } from './codecs.ts';

export interface Picture {
  width: number;
  height: number;
  /** RGBA. */
  data: Uint8ClampedArray;
}
interface PictureModule {
  decode(bytes: Uint8Array, keepOrientation?: boolean): Picture | null;
}

const DECODERS = { jpeg: '@jsquash/jpeg/codec/dec/mozjpeg_dec', webp: '@jsquash/webp/codec/dec/webp_dec' };
const YCBCR = 6;
/** An Adobe marker that says the components are stored as they are. Without it a decoder assumes YCbCr. */
const NO_COLOUR_TRANSFORM = Buffer.from('ffee000e41646f626500640000000000', 'hex');
const modules = new Map<string, Promise<PictureModule>>();

/** The JPEG and WebP packages would fetch their WebAssembly over HTTP, so it is handed to them compiled. */
function load(base: string): Promise<PictureModule> {
  const start = async (): Promise<PictureModule> => {
    const compiled = await WebAssembly.compile(fs.readFileSync(createRequire(import.meta.url).resolve(`${base}.wasm`)));
    const { default: factory } = await import(/* @vite-ignore */ `${base}.js`);
    const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): unknown => {
      const instance = new WebAssembly.Instance(compiled, imports);
      done(instance);
      return instance.exports;
    };
    return factory({ noInitialRun: true, instantiateWasm, printErr: () => undefined });
  };
  if (!modules.has(base)) modules.set(base, start());
  return modules.get(base)!;
}

/** A whole file's pixels as they are stored, whatever its EXIF orientation. */
export async function decodePicture(format: keyof typeof DECODERS, bytes: Uint8Array): Promise<Picture | null> {
  const decoder = await load(DECODERS[format]);
  return format === 'jpeg' ? decoder.decode(bytes, false) : decoder.decode(bytes);
}

function channelsOf(picture: Picture | null, stride: number): Uint8Array {
  if (!picture) throw new Error('the picture in it is not valid');
  const { data } = picture;
  const samples = new Uint8Array((data.length / 4) * stride);
  for (let from = 0, to = 0; from < data.length; from += 4) {
    for (let channel = 0; channel < stride; channel++) samples[to++] = data[from + channel];
  }
  return samples;
}

export async function webpCodec(image: StoredImage): Promise<Decompress> {
  const webp = await load(DECODERS.webp);
  return (bytes) => {
    assertClaim(webpClaim(bytes), image.blockWidth * image.blockHeight);
    return channelsOf(webp.decode(bytes), image.stride);
  };
}

export async function jpegCodec(image: StoredImage): Promise<Decompress> {
  if (image.bits !== 8) throw new UnsupportedTiff(`${image.bits}-bit JPEG`);
  const tables = Uint8Array.from(image.directory.numbers(TAG.jpegTables) ?? []);
  if (image.stride !== 1 && image.stride !== 3) {
    // MozJPEG's build gives only grey or RGB. geotiff's slower decoder gives any number of components.
    const { getDecoder } = await import('geotiff');
    const decoder = await getDecoder(7, { JPEGTables: tables.length > 0 ? tables : undefined } as never).catch(() => {
      throw damaged('its JPEG tables are not valid');
    });
    return (bytes) => {
      assertClaim(jpegClaim(bytes), image.blockWidth * image.blockHeight);
      return new Uint8Array(decoder.decodeBlock(new Uint8Array(bytes).buffer) as ArrayBuffer);
    };
  }
  const jpeg = await load(DECODERS.jpeg);
  const marker = image.directory.number(TAG.photometric) === YCBCR ? [] : [NO_COLOUR_TRANSFORM];
  return (bytes) => {
    assertClaim(jpegClaim(bytes), image.blockWidth * image.blockHeight);
    const whole = Buffer.concat([bytes.subarray(0, 2), ...marker, tables.subarray(2, -2), bytes.subarray(2)]);
    return channelsOf(jpeg.decode(whole, false), image.stride);
  };
}
