import fs from 'node:fs';
import path from 'node:path';
import type { Located } from '../../datasets/dataset.ts';
import { nameOf, type Storage } from '../../storage/common/storage.ts';
import { BlockingReader } from '../blocking/reader.ts';
import { parseInfo, INFO_FLAGS, type Info } from './info.ts';
import type { Answer, RasterDrivers, RasterName } from './raster-thread.ts';
import { NO_DRIVER, refusalOfGdal, Unrecognised } from './refusals.ts';

/** A file keeps its name, since some drivers go by it, less what Windows or GDAL's names for subdatasets cannot hold. */
const standInName = (file: string): string => nameOf(file).replace(/[<>:"|?*\\\p{Cc}]|[. ]$/gu, '_');

/** The files of one raster, as the built-in GDAL is shown them. It can open no others. */
export class Stage {
  private readonly reader: BlockingReader<RasterDrivers>;
  private readonly root: string;
  private places = 0;

  /** `openOptions` are GDAL's, for every raster that is opened here. */
  constructor(
    storage: Storage,
    private readonly openOptions: string[] = [],
  ) {
    this.reader = new BlockingReader('raster-thread.js', storage);
    this.root = `/${path.basename(this.reader.folder)}/`;
  }

  /** A scratch folder, which lasts until this is closed. */
  get folder(): string {
    return this.reader.folder;
  }

  /** Shows GDAL a file with its sidecars, and returns GDAL's name for it. */
  show({ storage, file }: Located): string {
    const name = this.showSidecars({ storage, file });
    this.reader.add(name, file, storage);
    return this.root + name;
  }

  /** As `show`, for a file in whose place GDAL reads the text that `write` is given later. */
  showText(located: Located): { name: string; write(text: string): void } {
    const name = this.showSidecars(located);
    fs.mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    return { name: this.root + name, write: (text) => fs.writeFileSync(path.join(this.folder, name), text) };
  }

  async info(name: string): Promise<Info> {
    const { value, errors } = this.plain(await this.reader.call('info', this.rasterOf(name), INFO_FLAGS));
    if (value === undefined)
      throw errors.every((line) => NO_DRIVER.test(line)) ? new Unrecognised() : refusalOfGdal(errors);
    return parseInfo(value);
  }

  /** `flags` are gdal_translate's. `overview` counts from 0. */
  async values(name: string, flags: string[], overview?: number): Promise<Uint8Array> {
    const { value, errors } = this.plain(await this.reader.call('values', this.rasterOf(name, overview), flags));
    // A VRT reports a source that it cannot read, and goes on as if that were empty.
    if (!value || errors.length > 0) throw refusalOfGdal(errors);
    return value;
  }

  /** GDAL's errors, if it cannot open the raster. */
  async obstaclesTo(name: string): Promise<string[] | undefined> {
    const { value: opens, errors } = this.plain(await this.reader.call('opens', this.rasterOf(name)));
    return opens ? undefined : errors;
  }

  close(): void {
    this.reader.close('close', this.folder);
  }

  /** Each file has a folder to itself, since a VRT's sources may share a name. Returns the file's path in the stage. */
  private showSidecars({ storage, file }: Located): string {
    const place = this.places++;
    for (const sidecar of file.sidecars ?? [])
      this.reader.add(`${place}/${standInName(sidecar.path)}`, sidecar, storage);
    return `${place}/${standInName(file.path)}`;
  }

  private rasterOf(name: string, overview?: number): RasterName {
    const level = overview === undefined ? [] : [`OVERVIEW_LEVEL=${overview}`];
    return { folder: this.folder, name, openOptions: [...this.openOptions, ...level] };
  }

  /** GDAL's messages name files as the user knows them. */
  private plain<T>({ value, errors }: Answer<T>): Answer<T> {
    const place = new RegExp(`${this.root}\\d+/`, 'g');
    return { value, errors: errors.map((line) => line.replace(place, '')) };
  }
}
