import type { Located } from '../../datasets/dataset.ts';
import { Unsupported } from '../../datasets/format.ts';
import { readWhole } from '../../storage/common/storage.ts';
import { lackingDriverFor, needsPrograms, NO_CODEC } from './refusals.ts';
import type { Stage } from './stage.ts';
import { findSources } from './vrt-find.ts';
import { isVrtName, keyOf, namesIn, withSourcesAt } from './vrt-names.ts';

export interface ShownVrt {
  /** GDAL's name for the VRT. */
  name: string;
  /** Finds a source that the built-in GDAL cannot open before any pixel is read, while GDAL's programs can take over. */
  assertReadable(): Promise<void>;
}

interface Tile {
  located: Located;
  /** As the VRT names its file. */
  file: string;
  /** GDAL's name for it on the stage. */
  name: string;
}

async function refusalOf({ located: { storage, file: entry }, file }: Tile, errors: string[]): Promise<Unsupported> {
  const source = await storage.open(entry);
  const head = await source.read(0, 16).finally(() => source.close());
  const format = lackingDriverFor(Buffer.from(head).toString('latin1'));
  if (format) return needsPrograms(`its source ${file} is ${format}, for which the built-in GDAL has no driver`);
  if (errors.some((line) => NO_CODEC.test(line)))
    return needsPrograms(`its source ${file} uses a codec that the built-in GDAL lacks, such as JPEG, ZSTD or LERC`);
  return new Unsupported(
    `GDAL cannot read its source ${file}: ${errors[0] ?? 'no driver knows it'}`,
    'Check that the source is complete, and that its sidecars are beside it.',
    'unsupported-format',
  );
}

/** Shows GDAL a VRT and all that it reads, with each source named by its place on the stage. */
export async function showVrt(stage: Stage, vrt: Located): Promise<ShownVrt> {
  const [shown, tiles] = [new Map<string, string>(), [] as Tile[]];
  const show = async (located: Located, isVrt: boolean): Promise<string> => {
    const uri = located.storage.uriOf(located.file.path);
    if (shown.has(uri)) return shown.get(uri)!;
    if (!isVrt) return shown.set(uri, stage.show(located)).get(uri)!;
    const { name, write } = stage.showText(located);
    shown.set(uri, name);
    const text = Buffer.from(await readWhole(located.storage, located.file)).toString();
    const [names, moved] = [namesIn(text), new Map<string, string>()];
    for (const [at, source] of (await findSources(located, names)).entries()) {
      const { written, file, isRaw } = names[at];
      const place = await show(source, isVrtName(file));
      moved.set(keyOf(names[at]), place);
      if (!isRaw && !isVrtName(file)) tiles.push({ located: source, file, name: written.replace(file, () => place) });
    }
    write(withSourcesAt(text, (each) => moved.get(keyOf(each))!));
    return name;
  };
  return {
    name: await show(vrt, true),
    async assertReadable() {
      // The tiles of a mosaic are mostly alike, and in a bucket each would cost a request.
      for (const tile of vrt.storage.isRemote ? tiles.slice(0, 1) : tiles) {
        const errors = await stage.obstaclesTo(tile.name);
        if (errors) throw await refusalOf(tile, errors);
      }
    },
  };
}
