import type { Map as MapLibre, MapMouseEvent } from 'maplibre-gl';
import type { Fitted } from '../../engine/fit/messages.ts';
import { widthOf } from '../../state/boxes.ts';
import { holdCamera } from '../../state/camera.ts';
import { useFits } from '../../state/fits.ts';
import { useOtherCollections } from '../../state/other-collections.ts';
import { showCollection } from '../../state/recipe.ts';
import { select, useSelection } from '../../state/selection.ts';
import { CLICKABLE_LAYERS } from './style.ts';

/** A click reaches this many pixels to each side. */
const REACH = 3;
/** Under the Collection on screen, another's Item takes the click where its box has less than this share of the area. */
const MUCH_SMALLER = 0.5;

type Target = { ids: string[] } | { id: string; position: number; collection: string };

function areaOf(item: Fitted | undefined): number {
  const box = item?.footprint?.bbox;
  return box ? widthOf(box) * (box[3] - box[1]) : Infinity;
}

function targetAt(map: MapLibre, { point: { x, y } }: MapMouseEvent): Target {
  const hits = map
    .queryRenderedFeatures(
      [
        [x - REACH, y - REACH],
        [x + REACH, y + REACH],
      ],
      { layers: CLICKABLE_LAYERS },
    )
    .map(({ properties }) => properties as { id: string; position?: number });
  const ids = [...new Set(hits.filter(({ position }) => position === undefined).map(({ id }) => id))];
  let target: Target = { ids };
  let least = MUCH_SMALLER * Math.min(...ids.map((id) => areaOf(useFits.getState().fitted.get(id))));
  for (const { id: collection, position, items } of useOtherCollections.getState().others) {
    const wanted = new Set(hits.filter((hit) => hit.position === position).map(({ id }) => id));
    for (const item of wanted.size > 0 ? items : [])
      if (wanted.has(item.id) && areaOf(item) < least)
        [target, least] = [{ id: item.id, position, collection }, areaOf(item)];
  }
  return target;
}

/** Clicking again where footprints overlap goes on to the next. Another Collection's footprint brings that on screen. */
export function selectOnClick(map: MapLibre): void {
  const canvas = map.getCanvas();
  map.on('click', (event) => {
    const target = targetAt(map, event);
    if ('ids' in target) {
      const { ids } = target;
      if (ids.length > 0) select(ids[(ids.indexOf(useSelection.getState().id ?? '') + 1) % ids.length]);
      return;
    }
    showCollection(target.position);
    holdCamera();
    select(target.id);
  });
  map.on('mousemove', CLICKABLE_LAYERS, (event) => {
    const target = targetAt(map, event);
    canvas.style.cursor = 'pointer';
    canvas.title = 'ids' in target ? '' : `Go to ${target.id}, in ${target.collection}`;
  });
  map.on('mouseleave', CLICKABLE_LAYERS, () => ([canvas.style.cursor, canvas.title] = ['', '']));
}
