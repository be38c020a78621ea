import type { FootprintOptions } from '../../shared/footprint/options.ts';
import type { Problem } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { attached, detached, type Detached } from '../documents/detached.ts';
import type { Node } from '../documents/tree.ts';
import { addRaster, updateGeometry } from '../edit/from-rasters.ts';
import { threaded } from '../runtime/threaded.ts';

type Action = 'footprint' | 'statistics';

export const changeDetached = threaded(
  'changeDetached',
  async (item: Detached, action: Action, options: FootprintOptions): Promise<[StacDocument, Problem[]]> => {
    const node = attached(item);
    const problems = action === 'footprint' ? (await updateGeometry(node, options)).problems : await addRaster(node);
    return [node.document, problems];
  },
);

/** A change to an Item of an opened catalog, for which the files of its assets are decoded. */
export const fromFiles =
  (action: Action) =>
  async (node: Node, options: FootprintOptions): Promise<Problem[]> => {
    const [document, problems] = await changeDetached(detached(node), action, options);
    node.document = document;
    return problems;
  };
