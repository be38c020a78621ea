import type { Feature, FeatureCollection } from 'geojson';
import type { LayerSpecification } from 'maplibre-gl';
import { worstOf } from '../../state/catalog-problems.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { useRows } from '../../state/rows.ts';
import { COLOURS } from '../../ui/theme.ts';
import { centreOf } from './drawing.ts';

export const MARK_COLOURS = { error: COLOURS.worst, warning: '#f8d030' };

export const MARKS_LAYER: LayerSpecification = {
  id: 'marks',
  type: 'circle',
  source: 'marks',
  layout: { 'circle-sort-key': ['case', ['==', ['get', 'severity'], 'error'], 1, 0] },
  paint: {
    'circle-color': ['match', ['get', 'severity'], 'error', MARK_COLOURS.error, MARK_COLOURS.warning],
    'circle-radius': 6,
    'circle-stroke-color': ['match', ['get', 'severity'], 'error', '#fff', '#5c4700'],
    'circle-stroke-width': 1.5,
  },
};

/** A dot on each listed Item of an opened catalog that has a problem. */
export function drawMarks(): FeatureCollection {
  const { byPosition } = useCatalog.getState().found;
  const { fitted } = useFits.getState();
  const features = (byPosition.size > 0 ? useRows.getState().listed : []).flatMap(({ id }): Feature[] => {
    const severity = worstOf(byPosition.get(Number(id)));
    const box = severity && fitted.get(id)?.footprint?.bbox;
    if (!box) return [];
    return [{ type: 'Feature', properties: { id, severity }, geometry: { type: 'Point', coordinates: centreOf(box) } }];
  });
  return { type: 'FeatureCollection', features };
}
