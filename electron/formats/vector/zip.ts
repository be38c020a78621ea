import { LIMITS } from '../../../shared/limits.ts';
import { NotGeospatial } from '../../datasets/format.ts';
import { overLimit, type Member } from '../../storage/archive/contents.ts';
import { contentsOfZip } from '../../storage/archive/zip.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

function datasetsAmong(members: Member[]): string[] {
  const names = members.map(({ name }) => name).filter((name) => !/(^|\/)\./.test(name));
  return [...new Set(names.flatMap((name) => /^.*\.gdb(?=\/)|^.*\.(shp|gpkg|fgb|geojson)$/i.exec(name)?.[0] ?? []))];
}

/** False also for a zip that cannot be read. */
export const holdsVectors = (source: ByteSource): Promise<boolean> =>
  contentsOfZip(source).then(
    ({ members }) => datasetsAmong(members).length > 0,
    () => false,
  );

/** The Shapefiles and other vector datasets in a zip that is read as one file, and how large all of it is unpacked. */
export async function vectorsIn(source: ByteSource): Promise<{ members: string[]; bytes: number }> {
  const { members } = await contentsOfZip(source);
  const datasets = datasetsAmong(members);
  if (datasets.length === 0)
    throw new NotGeospatial(
      'it is an archive that holds no vectors',
      'If it holds other data, set archives: true on its source.',
    );
  const bytes = members.reduce((sum, { size }) => sum + size, 0);
  if (bytes > LIMITS.archiveBytes) throw overLimit(`unpacks past the limit of ${LIMITS.archiveBytes / 1e9} GB`);
  return { members: datasets.toSorted(), bytes };
}
