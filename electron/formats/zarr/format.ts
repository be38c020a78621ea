import { folderEntryOf, withExactVersion, type Format } from '../../datasets/format.ts';
import { nodesIn } from './nodes.ts';

/** How the first key of a store may end: with a document, or in version 3 with a chunk. */
const FIRST_KEY = /\/(\.z(array|attrs|group|metadata)|zarr\.json|c(\/\d+)*)$/;

export const zarr: Format = {
  revision: 1,
  kind: 'cubes',
  extensions: /\.zarr$/i,
  statesTimes: true,
  open: async () => undefined,
  folders: {
    mayBe: (folder, firstKey = '') => /\.zarr\/$/i.test(folder) || FIRST_KEY.test(firstKey),
    async identify(storage, folder) {
      const documents = (await nodesIn(storage, folder)).map((document) => withExactVersion(storage, document));
      return documents.length > 0 ? folderEntryOf(folder, documents) : undefined;
    },
    open: async (located, options) =>
      (await import('../cubes/open.ts')).openCube(
        await (await import('./store.ts')).readZarr(located),
        located.file.part,
        options,
      ),
  },
};
