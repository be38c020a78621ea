import type { Format } from '../../datasets/format.ts';
import { stemOf } from '../../datasets/sidecars.ts';

const NAMES = /\.(csv|tsv|xlsx)$/i;

/** CSV, TSV and xlsx with coordinate columns. Most tables have none, so a name alone makes no file data. */
export const table: Format = {
  kind: 'tables',
  extensions: /(?!)/,
  look: {
    name: 'table',
    names: NAMES,
    isOwn: async (_head, _located, source) => (await import('./sheets.ts')).hasCoordinates(source),
  },
  sidecars: { names: /\.prj$/i, of: (path) => (NAMES.test(path) ? [`${stemOf(path)}.prj`] : []) },
  async open(located, source, options) {
    return NAMES.test(located.file.path) ? (await import('./open.ts')).openTable(located, source, options) : undefined;
  },
};
