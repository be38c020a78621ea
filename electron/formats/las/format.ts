import type { Format } from '../../datasets/format.ts';
import { stemOf } from '../../datasets/sidecars.ts';

export const las: Format = {
  revision: 1,
  kind: 'points',
  extensions: /\.la[sz]$/i,
  look: { name: 'las', isOwn: (head) => head.startsWith('LASF') && head[24] === '\x01' },
  sidecars: { names: /\.(prj|lax)$/i, of: (path) => ['.prj', '.lax'].map((ending) => stemOf(path) + ending) },
  async open(located, source, options) {
    if (Buffer.from(await source.read(0, 4)).toString('latin1') !== 'LASF') return undefined;
    return (await import('./open.ts')).openLas(located, source, options);
  },
};
