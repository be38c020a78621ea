import type { Map as MapLibre } from 'maplibre-gl';
import type { Box } from '../../../shared/geometry/ring.ts';
import { overlaps } from '../../state/boxes.ts';
import { boxInView, boxOfAll, holdCamera, showBox, useCamera } from '../../state/camera.ts';
import { useFits } from '../../state/fits.ts';
import { useOtherCollections } from '../../state/other-collections.ts';
import { useRecipe } from '../../state/recipe.ts';
import { boxOfRows, useRows } from '../../state/rows.ts';
import { useScan } from '../../state/scan.ts';

const WORLD: Box = [-180, -60, 180, 75];

const boxOfListed = (): Box | undefined => boxOfRows(useRows.getState().listed);

/**
 * Takes the map to what is opened, and keeps that in view as Items arrive and as the map changes size, until the user
 * moves it. A recipe opens on all its Collections, and a change of Collection goes to that one.
 */
export function frameNewData(map: MapLibre): void {
  let takesAll = true;
  let isArriving = true;
  /** True for a reading with other settings, whose Items may well lie where the last ones did. */
  let isRereading = false;
  let isFraming = false;
  let framed: Box | undefined;

  const frame = (box = framed): void => {
    if (!box || useCamera.getState().isMovedByUser) return;
    [framed, isFraming] = [box, true];
    showBox(box, 0);
    isFraming = false;
  };
  const followArrivals = (): void => {
    if (!isArriving || !useRecipe.getState().recipe) return;
    const { status, drafts } = useScan.getState();
    isArriving = status === 'reading' || useFits.getState().fitted.size < drafts.length;
    if (!isRereading) return frame((takesAll ? boxOfAll() : boxOfListed()) ?? (isArriving ? undefined : WORLD));
    const box = isArriving ? undefined : boxOfListed();
    if (box && !overlaps(box, boxInView()!)) useCamera.setState({ isMovedByUser: false });
    else if (framed !== WORLD) return;
    frame(box);
  };

  // A resize starts a move too, but only the user's comes with an event of the mouse, a finger or a key.
  map.on('movestart', ({ originalEvent }) => originalEvent && holdCamera());
  map.on('projectiontransition', () => isFraming || holdCamera());
  map.on('resize', () => frame());
  useRecipe.subscribe(({ opening, saved, recipe }, before) => {
    if (opening !== before.opening) {
      [takesAll, isArriving, isRereading, framed] = [saved !== before.saved, true, false, undefined];
    } else if (recipe !== before.recipe) {
      // Someone who has begun to work is not taken elsewhere by a Collection that was slow to come.
      takesAll = false;
    }
  });
  useScan.subscribe(({ generation, status }, before) => {
    if (generation !== before.generation && !isArriving) [isArriving, isRereading] = [true, true];
    if (status !== before.status && status !== 'reading' && before.status === 'reading') queueMicrotask(followArrivals);
  });
  useFits.subscribe(
    ({ revision, fitted }, before) => revision === before.revision || fitted.size === 0 || followArrivals(),
  );
  useOtherCollections.subscribe(({ others }) => takesAll && others.some(({ items }) => items[0]) && frame(boxOfAll()));
  followArrivals();
}
