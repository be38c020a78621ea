import type { FeatureCollection } from 'geojson';
import type { Box } from '../../../shared/geometry/ring.ts';
import { overlaps } from '../../state/boxes.ts';
import { useOtherCollections } from '../../state/other-collections.ts';
import { drawItem } from './drawing.ts';
import { colourOfCollection, useMapView } from './view-options.ts';

/** With more Items of other Collections in view, each is a dot. */
const MAX_SHAPES = 1000;

/** The Items within a box of the Collections that are not on screen. */
export function drawOthersIn(view: Box): FeatureCollection {
  const others = useMapView.getState().hasOthers ? useOtherCollections.getState().others : [];
  const inView = others.flatMap(({ items, position }) =>
    items.filter(({ footprint }) => overlaps(footprint!.bbox, view)).map((item) => ({ item, position })),
  );
  const features = inView.flatMap(({ item, position }) => {
    const parts = drawItem(item, colourOfCollection(position), inView.length > MAX_SHAPES);
    for (const { properties } of parts) properties!.position = position;
    return parts;
  });
  return { type: 'FeatureCollection', features };
}
