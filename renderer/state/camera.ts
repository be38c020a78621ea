import type { Map as MapLibre } from 'maplibre-gl';
import { Extent, lonLatBox } from '../../shared/geometry/extent.ts';
import type { Box } from '../../shared/geometry/ring.ts';
import { METRES_PER_DEGREE, RADIANS_PER_DEGREE } from '../../shared/geometry/surface.ts';
import { LAST_LATITUDE, widthOf } from './boxes.ts';
import { useFits } from './fits.ts';
import { whileShown } from './lifetime.ts';
import { useOtherCollections } from './other-collections.ts';
import { boxOfRows, useFilter, useRows } from './rows.ts';

/** Room for the readout below and the legend above. */
const PADDING = { top: 64, bottom: 130, left: 48, right: 56 };
/** A row of legend takes this many pixels, and the first gets a row of its own in a map narrower than that. */
const LEGEND = { row: 36, wrapsBelow: 660 };
const MOVE_MS = 600;
const POLAR_LATITUDE = 80;
const WORLD_PIXELS = 512;

let map: MapLibre | undefined;

/** The map keeps new data in view until the user moves it. */
export const useCamera = whileShown.store(() => ({ isMovedByUser: false }));

export const holdCamera = (): void => useCamera.setState({ isMovedByUser: true });

export function attachCamera(attached: MapLibre): void {
  map = attached;
}

const onMap = (latitude: number, limit = LAST_LATITUDE): number => Math.max(-limit, Math.min(limit, latitude));

/** The zoom at which one screen pixel is this many metres. */
function zoomFor(metresPerPixel: number, latitude: number): number {
  return Math.log2((360 * METRES_PER_DEGREE * Math.cos(latitude * RADIANS_PER_DEGREE)) / WORLD_PIXELS / metresPerPixel);
}

export function showBox(box: Box, duration: number): void {
  if (!map) return;
  const [west, south, , north] = box;
  const pole = south > 30 && north > POLAR_LATITUDE ? 1 : north < -30 && south < -POLAR_LATITUDE ? -1 : 0;
  if (pole !== 0 && widthOf(box) > 90) {
    const radius = (90 - Math.min(POLAR_LATITUDE + 2, Math.abs(south), Math.abs(north))) * METRES_PER_DEGREE;
    const zoom = zoomFor((3.2 * radius) / map.getContainer().clientHeight, LAST_LATITUDE);
    map.setProjection({ type: 'globe' });
    map.jumpTo({ center: [west + widthOf(box) / 2, pole * LAST_LATITUDE], zoom });
    return;
  }
  if (map.getProjection()?.type === 'globe') map.setProjection({ type: 'mercator' });
  const limit = widthOf(box) > 180 ? POLAR_LATITUDE + 3 : LAST_LATITUDE;
  const hasOthers = useOtherCollections.getState().others.length > 0;
  const legendRows = Number(map.getContainer().clientWidth < LEGEND.wrapsBelow) + Number(hasOthers);
  map.fitBounds([west, onMap(south, limit), west + widthOf(box), onMap(north, limit)], {
    padding: { ...PADDING, top: PADDING.top + legendRows * LEGEND.row },
    duration,
    maxZoom: 19,
  });
}

/** Frames the Item's footprint, together with the true one where an audit has found that to lie elsewhere. */
export function showItem(id: string): void {
  const { footprint, truth } = useFits.getState().fitted.get(id) ?? {};
  const both = new Extent();
  if (footprint) both.add(footprint.bbox);
  if (truth) both.add(lonLatBox(truth));
  const box = truth ? both.box() : footprint?.bbox;
  if (!box) return;
  holdCamera();
  showBox(box, MOVE_MS);
}

/** The listed Items and, unless a filter leaves some of those out, the Items of every other Collection. */
export function boxOfAll(): Box | undefined {
  const [extent, { all, listed }] = [new Extent(), useRows.getState()];
  const others = listed.length < all.length ? [] : useOtherCollections.getState().others;
  for (const box of [
    boxOfRows(listed),
    ...others.flatMap(({ items }) => items.map(({ footprint }) => footprint!.bbox)),
  ])
    if (box) extent.add(box);
  return extent.box();
}

export function showAll(): void {
  const box = boxOfAll();
  if (!box) return;
  holdCamera();
  showBox(box, MOVE_MS);
}

/** Goes close enough that the selected Item's worst error is plain to see. */
export function flyToWorstError(): void {
  const { measures } = useFits.getState().detail ?? {};
  if (!measures) return;
  const [[lon, lat], metres] = [measures.worstPoint, measures.errorMetres];
  const ERROR_PIXELS = 24;
  const zoom = Math.min(20, zoomFor(Math.max(metres, 0.1) / ERROR_PIXELS, onMap(lat)));
  holdCamera();
  map?.easeTo({ center: [lon, onMap(lat)], zoom, duration: MOVE_MS });
}

/** With a margin, as a share of each side. On the globe it is the whole Earth, unless the view is close. */
export function boxInView(margin = 0): Box | undefined {
  if (!map) return undefined;
  if (map.getProjection()?.type === 'globe' && (map.getZoom() < 3 || Math.abs(map.getCenter().lat) > POLAR_LATITUDE))
    return [-180, -90, 180, 90];
  const [[west, south], [east, north]] = map.getBounds().toArray();
  const [across, up] = [(east - west) * margin, (north - south) * margin];
  return [
    west - across,
    south < -POLAR_LATITUDE ? -90 : south - up,
    east + across,
    north > POLAR_LATITUDE ? 90 : north + up,
  ];
}

export function toggleGlobe(): void {
  holdCamera();
  map?.setProjection({ type: map.getProjection()?.type === 'globe' ? 'mercator' : 'globe' });
}

export function limitToView(): void {
  useFilter.setState({ area: boxInView() });
}
