import { folderEntryOf, type Format } from '../../datasets/format.ts';
import { zeroedHeader } from '../../datasets/refusals.ts';
import { stemOf } from '../../datasets/sidecars.ts';
import { isFile, type FileEntry } from '../../storage/common/storage.ts';

const COMPANIONS = ['shx', 'dbf', 'prj', 'cpg', 'qix', 'sbn', 'sbx', 'qpj', 'qmd'];

export type Encoding = 'shp' | 'gpkg' | 'fgb' | 'zip' | 'geojson';

function encodingOf(head: string, path: string): Encoding | undefined {
  if (head.startsWith("\0\0'\n") && /\.shp$/i.test(path)) return 'shp';
  if (head.startsWith('SQLite format 3') && (head.startsWith('GP', 68) || /\.gpkg$/i.test(path))) return 'gpkg';
  if (head.startsWith('fgb')) return 'fgb';
  if (head.startsWith('PK') && /\.(zip|shz)$/i.test(path)) return 'zip';
  const isJson = /^[^!-~]{0,64}\{/.test(head);
  return isJson && (/\.geojson[ls]?$/i.test(path) || /"Feature(Collection)?"/.test(head)) ? 'geojson' : undefined;
}

/** What OGR reads, in the WebAssembly build of GDAL. */
export const vector: Format = {
  revision: 1,
  kind: 'vectors',
  extensions: /\.(geojson[ls]?|shp|shz|zip|gpkg|fgb|gdb)$/i,
  look: { name: 'vector', isOwn: (head, { file }) => encodingOf(head, file.path) !== undefined },
  sidecars: {
    names: new RegExp(`\\.(${COMPANIONS.join('|')})$`, 'i'),
    of: (path) => (/\.shp$/i.test(path) ? COMPANIONS.map((ending) => `${stemOf(path)}.${ending}`) : []),
  },
  async open(located, source, options) {
    const head = Buffer.from(await source.read(0, 1024)).toString('latin1');
    if (vector.extensions.test(located.file.path) && !head.replaceAll('\0', '')) throw zeroedHeader();
    const encoding = encodingOf(head, located.file.path);
    return encoding && (await import('./open.ts')).openVectorFile(located, source, encoding, options);
  },
  folders: {
    async identify(storage, folder) {
      if (!/\.gdb\/$/i.test(folder) || !(await storage.stat(`${folder}a00000001.gdbtable`))) return undefined;
      const files: FileEntry[] = [];
      for await (const entry of storage.list(folder))
        if (isFile(entry) && !entry.path.endsWith('.lock')) files.push(entry);
      return { ...folderEntryOf(folder, files), size: files.reduce((sum, { size }) => sum + size, 0) };
    },
    open: async (located, options) => (await import('./open.ts')).openGeodatabase(located, options),
  },
};
