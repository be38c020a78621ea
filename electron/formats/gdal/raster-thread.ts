// GDAL's raster drivers as WebAssembly, on a thread of their own. They have no network, and of this machine they see only
// the folders of stand-ins. Each call names its raster, so any number may be open, and the thread may be replaced.
import path from 'node:path';
import { serve } from '../blocking/serve.ts';
import { loadGdal } from './load.ts';

export interface RasterName {
  /** A folder of stand-ins, which GDAL sees under its last name at the root. */
  folder: string;
  /** GDAL's name for the raster. */
  name: string;
  openOptions: string[];
}

/** A failure is an answer too, since a thread that throws is stopped, and takes most of a second to start again. */
export interface Answer<T> {
  value?: T;
  errors: string[];
}

export interface RasterDrivers {
  /** The output of gdalinfo. */
  info(raster: RasterName, flags: string[]): Answer<string>;
  /** The values that these flags of gdal_translate select, pixel after pixel. */
  values(raster: RasterName, flags: string[]): Answer<Uint8Array>;
  /** True when GDAL can open the raster. */
  opens(raster: RasterName): Answer<boolean>;
  close(folder: string): void;
}

interface Emscripten {
  ccall(name: string, result: string, types: string[], values: unknown[]): unknown;
  setValue(pointer: number, value: number, type: string): void;
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, pointer: number, size: number): void;
  UTF8ToString(pointer: number): string;
  NODEFS: unknown;
  FS: {
    mkdir(at: string): void;
    rmdir(at: string): void;
    mount(kind: unknown, setting: object, at: string): void;
    unmount(at: string): void;
    readdir(at: string): string[];
    readFile(file: string): Uint8Array;
    unlink(file: string): void;
  };
}

/** GDAL_OF_RASTER with GDAL_OF_VERBOSE_ERROR. */
const AS_RASTER = 0x42;
const KEPT_OPEN = 12;
/** A folder in the library's memory. */
const WINDOWS = '/windows';
/** The library exports no RasterIO, so values come as a raw file. */
const AS_RAW = ['-of', 'ENVI', '-co', 'INTERLEAVE=BIP', '-mask', 'none'];
/** That file's header cannot hold a sheared transform or a 64-bit nodata value, and a real CRS would take 15 ms to write. */
const BARE = ['-a_nodata', 'none', '-nogcp', '-a_ullr', '0', '1', '1', '0', '-a_srs', 'LOCAL_CS["none"]'];
/** libjpeg only warns of a picture that is cut short, and fills the rest with grey. */
const ERROR = /^ERROR \d+: |^Warning \d+: (?=.*Premature end)/;

serve(async (): Promise<RasterDrivers> => {
  let errors: string[] = [];
  const { Module: gdal } = await loadGdal<{ Module: Emscripten }>({
    env: { GDAL_CACHEMAX: '64', CPL_MAX_ERROR_REPORTS: '-1', CPL_VSIL_GZIP_WRITE_PROPERTIES: 'NO' },
    errorHandler: (line) => ERROR.test(line) && errors.push(line.replace(ERROR, '')),
  });
  const { FS } = gdal;
  FS.mkdir(WINDOWS);
  const call = (name: string, ...values: (string | number)[]): number =>
    gdal.ccall(
      name,
      'number',
      values.map((value) => typeof value),
      values,
    ) as number;
  /** Lends `run` the texts as a C list. */
  const withList = (texts: string[], run: (list: number) => number): number => {
    const sizes = texts.map((text) => gdal.lengthBytesUTF8(text) + 1);
    const list = call('malloc', 4 * (texts.length + 1) + sizes.reduce((sum, size) => sum + size, 0));
    let at = list + 4 * (texts.length + 1);
    texts.forEach((text, i) => {
      gdal.stringToUTF8(text, at, sizes[i]);
      gdal.setValue(list + 4 * i, at, 'i32');
      at += sizes[i];
    });
    gdal.setValue(list + 4 * texts.length, 0, 'i32');
    const result = run(list);
    call('free', list);
    return result;
  };
  /** Runs one of GDAL's programs, which are functions of the library. */
  const withOptions = (program: string, flags: string[], run: (options: number) => number): number => {
    const options = withList(flags, (list) => call(`${program}OptionsNew`, list, 0));
    const result = options && run(options);
    call(`${program}OptionsFree`, options);
    return result;
  };
  const mounted = new Set<string>();
  /** The rasters that are open, with the last used at the end. */
  const kept = new Map<string, { folder: string; handle: number }>();
  const release = (key: string): void => {
    call('GDALClose', kept.get(key)!.handle);
    kept.delete(key);
  };
  const open = ({ folder, name, openOptions }: RasterName): number => {
    if (!mounted.has(folder)) {
      FS.mkdir(`/${path.basename(folder)}`);
      FS.mount(gdal.NODEFS, { root: folder }, `/${path.basename(folder)}`);
      mounted.add(folder);
    }
    return withList(openOptions, (list) => call('GDALOpenEx', name, AS_RASTER, 0, list, 0));
  };
  const keptOpen = (raster: RasterName): number => {
    const key = JSON.stringify(raster);
    const handle = kept.get(key)?.handle ?? open(raster);
    kept.delete(key);
    if (handle && kept.set(key, { folder: raster.folder, handle }).size > KEPT_OPEN) release(kept.keys().next().value!);
    return handle;
  };
  const answer = <T>(work: () => T | undefined): Answer<T> => {
    errors = [];
    call('CPLErrorReset');
    const value = work();
    return { value, errors };
  };
  return {
    info: (raster, flags) =>
      answer(() => {
        const handle = keptOpen(raster);
        const text = handle && withOptions('GDALInfo', flags, (options) => call('GDALInfo', handle, options));
        const info = text ? gdal.UTF8ToString(text) : undefined;
        call('free', text);
        return info;
      }),
    values: (raster, flags) =>
      answer(() => {
        const [handle, file] = [keptOpen(raster), `${WINDOWS}/values`];
        const translate = (options: number): number => call('GDALTranslate', file, handle, options, 0);
        const written = handle && withOptions('GDALTranslate', [...AS_RAW, ...BARE, ...flags], translate);
        if (written) call('GDALClose', written);
        const values = written ? FS.readFile(file) : undefined;
        for (const name of FS.readdir(WINDOWS)) if (!name.startsWith('.')) FS.unlink(`${WINDOWS}/${name}`);
        return values;
      }),
    opens: (raster) =>
      answer(() => {
        const handle = open(raster);
        if (handle) call('GDALClose', handle);
        return handle !== 0;
      }),
    close(folder) {
      for (const [key, each] of kept) if (each.folder === folder) release(key);
      if (!mounted.delete(folder)) return;
      FS.unmount(`/${path.basename(folder)}`);
      FS.rmdir(`/${path.basename(folder)}`);
    },
  };
});
