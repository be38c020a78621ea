import { addProtocol, type Map as MapLibre } from 'maplibre-gl';
import { TILE_PIXELS } from '../../../shared/api/messages.ts';
import { traceOptionsOf } from '../../../shared/footprint/options.ts';
import { askForBytes } from '../../engine/client.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { useLook } from '../../state/look.ts';
import { complain } from '../../state/notice.ts';
import { usePreferences } from '../../state/preferences.ts';
import { optionsOf, ownCollectionOf, useRecipe } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';
import { useSelection } from '../../state/selection.ts';
import { useMapView } from './view-options.ts';

/** Passing over an Item with the arrow keys should not open its raster. */
const PAUSE_MS = 200;

addProtocol('pixels', async ({ url }, { signal }) => {
  const [under, id, ...address] = url.slice('pixels://'.length).split('/').map(decodeURIComponent);
  const [z, x, y] = address.map(Number);
  const [state, wanted] = [useRecipe.getState(), { tile: { z, x, y }, showsMask: under === 'mask' }];
  const bytes = await (state.isCatalog
    ? askForBytes(
        'catalog/tile',
        { uri: useCatalog.getState().uri!, position: Number(id), options: optionsOf(state), ...wanted },
        signal,
      )
    : askForBytes(
        'tile',
        { collection: ownCollectionOf(state)!, id, look: useLook.getState().look, ...wanted },
        signal,
      ));
  return { data: await createImageBitmap(new ImageData(new Uint8ClampedArray(bytes), TILE_PIXELS)) };
});
addProtocol('basemap', async ({ url }, { signal }) => ({
  data: await askForBytes('basemap', { url: url.slice('basemap://'.length) }, signal),
}));

function setTiles(map: MapLibre, id: string, url: string | undefined, before: string): void {
  if (map.getSource(id)) map.removeLayer(id).removeSource(id);
  if (!url) return;
  map.addSource(id, { type: 'raster', tiles: [url], tileSize: TILE_PIXELS, maxzoom: id === 'pixels' ? 24 : 19 });
  map.addLayer(
    {
      id,
      type: 'raster',
      source: id,
      paint: { 'raster-fade-duration': 0, 'raster-resampling': id === 'pixels' ? 'nearest' : 'linear' },
    },
    before,
  );
}

/** The selected Item, if it may have pixels. Of a catalog's Item, only the engine can tell. */
function itemWithPixels(): string | undefined {
  const [{ detail, fitted }, { id = '' }] = [useFits.getState(), useSelection.getState()];
  if (useRecipe.getState().isCatalog) return fitted.get(id)?.footprint && id;
  return useLook.getState().look && detail?.id;
}

/** Changes whenever the tiles would. A recipe is scanned again for other trace options, and a catalog is not. */
function versionOfPixels(): string {
  const state = useRecipe.getState();
  return JSON.stringify([
    useScan.getState().generation,
    useLook.getState().look,
    state.isCatalog && traceOptionsOf(optionsOf(state)),
  ]);
}

/** Keeps the user's basemap, and the selected Item's pixels, under the footprints. */
export function showRasters(map: MapLibre): void {
  let [shown, timer, hasComplained] = ['', 0, false];
  const showPixels = (): void => {
    const [id, { under }] = [itemWithPixels(), useMapView.getState()];
    const url =
      id !== undefined && under !== 'nothing'
        ? `pixels://${under}/${encodeURIComponent(id)}/{z}/{x}/{y}/${encodeURIComponent(versionOfPixels())}`
        : undefined;
    if (shown === (shown = url ?? '')) return;
    clearTimeout(timer);
    setTiles(map, 'pixels', undefined, '');
    map.setPaintProperty('selected-data', 'fill-opacity', url ? 0 : 0.16);
    hasComplained = false;
    timer = window.setTimeout(() => setTiles(map, 'pixels', url, 'items-edge'), PAUSE_MS);
  };
  const showBasemap = (): void => {
    const { basemap } = usePreferences.getState();
    hasComplained = false;
    setTiles(map, 'basemap', basemap && `basemap://${basemap}`, 'graticule');
  };
  map.on('error', ({ error }) => {
    // While the files are read again, the selected Item may be one that the new settings leave out.
    if (hasComplained || useScan.getState().status === 'reading') return;
    // Every tile would fail alike.
    hasComplained = true;
    complain(error);
  });
  showPixels();
  showBasemap();
  for (const store of [useFits, useSelection, useLook, useRecipe, useMapView]) store.subscribe(showPixels);
  usePreferences.subscribe(({ basemap }, before) => basemap === before.basemap || showBasemap());
}
