import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../shared/problem.ts';
import { storedFileOf } from '../../shared/stac/archives.ts';
import type { Located } from '../datasets/dataset.ts';
import { hasTies } from '../datasets/georeference.ts';
import { probe, SIDECAR } from '../datasets/sidecars.ts';
import { readAuxXml } from '../formats/geotiff/gdal-xml.ts';
import { belongsTo, isSidecar } from '../formats/sidecars.ts';
import { nameOf, readText, type Storage } from '../storage/common/storage.ts';

/** The same for each name of one file, be it a link or another letter case. */
function identityOf(file: string): string | undefined {
  const stats = fs.existsSync(file) ? fs.statSync(file, { bigint: true }) : undefined;
  // Some network drives give every file the number 0.
  return stats && (stats.ino ? `${stats.dev}:${stats.ino}` : fs.realpathSync.native(file));
}

/** A path and each folder above it. */
const lineOf = (file: string): string[] =>
  path.dirname(file) === file ? [file] : [file, ...lineOf(path.dirname(file))];

function isAmong(storage: Storage, name: string, original: Located, more: string[]): boolean {
  const files = [original.file, ...(original.file.sidecars ?? [])];
  const own = files.map((each) => original.storage.uriOf(storedFileOf(each.path)));
  const target = storage.uriOf(name);
  if (storage.isRemote) return own.some((uri) => `${target}/`.startsWith(`${uri}/`));
  const identities = new Set([...own, ...more].map(identityOf));
  const above = lineOf(target).filter((each) => fs.existsSync(each));
  return above.length > 0 && lineOf(fs.realpathSync.native(above[0])).some((each) => identities.has(identityOf(each)));
}

/** Refuses a destination that is a part of the original, which is also made of the local files `more`. */
export function assertApart(storage: Storage, name: string, original: Located, more: string[] = []): void {
  const fix = 'Name another file for the COG.';
  if (isAmong(storage, name, original, more))
    throw new InputError(
      `the COG would be written over its own source, at ${storage.uriOf(name)}`,
      fix,
      'would-overwrite-source',
    );
  if (isSidecar(name) || belongsTo(nameOf(original.file.path), name))
    throw new InputError(
      `the COG would be written as ${name}, which is the name of a sidecar`,
      fix,
      'would-overwrite-source',
    );
}

/** Refuses a destination whose sidecars, left from another raster, would outrank what the COG says of itself. */
export async function assertNoStaleSidecar(storage: Storage, name: string): Promise<void> {
  for (const ending of ['.msk', '.aux.xml']) {
    const file = await probe(storage, name + ending);
    if (!file) continue;
    const aux = SIDECAR.aux.test(ending) ? readAuxXml(await readText(storage, file)) : undefined;
    const isHarmless =
      aux && !hasTies(aux.georeference) && !aux.georeference.crs?.() && aux.bands.every((band) => !band.nodata);
    if (!isHarmless)
      throw new InputError(
        `${storage.uriOf(file.path)} would give the COG another place, nodata or mask`,
        'Name another file for the COG.',
        'would-overwrite-source',
      );
  }
}
