import type { Format } from '../../datasets/format.ts';

export const geoparquet: Format = {
  revision: 1,
  kind: 'vectors',
  extensions: /\.(geo)?parquet$/i,
  look: { name: 'geoparquet', isOwn: (head) => head.startsWith('PAR1\x15') },
  async open(_located, source, options) {
    if (Buffer.from(await source.read(0, 4)).toString('latin1') !== 'PAR1') return undefined;
    return (await import('./open.ts')).openGeoParquet(source, options);
  },
};
