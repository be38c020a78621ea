import 'maplibre-gl/dist/maplibre-gl.css';
import type { GeoJSON } from 'geojson';
import {
  GlobeControl,
  Map as MapLibre,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
  type GeoJSONSource,
  type MapMouseEvent,
} from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { useFits } from '../fit/store.ts';
import { useScan } from '../items/scan.ts';
import { select, useSelection } from '../items/selection.ts';
import { useRecipe } from '../recipe/store.ts';
import { attempt } from '../shell/Notice.tsx';
import { loadBasemap } from './basemap.ts';
import { attachCamera, showAll } from './camera.ts';
import { drawItems, drawSelected } from './drawing.ts';
import { showLayerPictures } from './layer-picture.ts';
import { CLICKABLE_LAYERS, STYLE, type SourceName } from './style.ts';

setWorkerUrl(workerUrl);

/** Returns what asks for a redraw. Those asked for while the map is still taking in the last become one. */
function redrawer(map: MapLibre, name: SourceName, draw: () => GeoJSON): () => void {
  let [isBusy, isStale] = [false, false];
  const redraw = async (): Promise<void> => {
    isStale = true;
    if (isBusy) return;
    isBusy = true;
    try {
      while (isStale) {
        isStale = false;
        await map.getSource<GeoJSONSource>(name)?.setData(draw());
      }
    } finally {
      isBusy = false;
    }
  };
  return () => attempt(redraw);
}

/** Clicking again where footprints overlap goes on to the next. */
function selectOnClick(map: MapLibre): void {
  const idsAt = ({ point: { x, y } }: MapMouseEvent): string[] => {
    const hits = map.queryRenderedFeatures(
      [
        [x - 3, y - 3],
        [x + 3, y + 3],
      ],
      { layers: CLICKABLE_LAYERS },
    );
    return [...new Set(hits.map(({ properties }) => properties.id as string))];
  };
  map.on('click', (event) => {
    const ids = idsAt(event);
    if (ids.length > 0) select(ids[(ids.indexOf(useSelection.getState().id ?? '') + 1) % ids.length]);
  });
  map.on('mouseenter', CLICKABLE_LAYERS, () => (map.getCanvas().style.cursor = 'pointer'));
  map.on('mouseleave', CLICKABLE_LAYERS, () => (map.getCanvas().style.cursor = ''));
}

/** Keeps all Items in view while they first arrive, until anything else moves the map. Returns what stops it. */
function frameNewItems(map: MapLibre): () => void {
  let [framedOpening, isFraming] = [-1, false];
  const leaveAlone = (): void => void (framedOpening = useRecipe.getState().opening);
  map.on('movestart', () => isFraming || leaveAlone());
  const frame = (): void => {
    const { fitted } = useFits.getState();
    if (framedOpening === useRecipe.getState().opening || fitted.size === 0) return;
    isFraming = true;
    showAll(0);
    isFraming = false;
    const { status, scenes } = useScan.getState();
    if (status !== 'reading' && fitted.size >= scenes.length) leaveAlone();
  };
  frame();
  return useFits.subscribe((state, before) => state.fitted === before.fitted || frame());
}

/** Makes the map and ties it to the stores. Returns what takes it down. */
export function createMap(container: HTMLElement): () => void {
  const map = new MapLibre({
    container,
    style: STYLE,
    zoom: 0,
    center: [0, 20],
    maxPitch: 0,
    dragRotate: false,
    attributionControl: { compact: false },
  });
  map.addControl(new NavigationControl({ showCompass: false })).addControl(new GlobeControl());
  map.addControl(new ScaleControl(), 'bottom-left');
  const stops: (() => void)[] = [];
  map.once('style.load', () => {
    attachCamera(map);
    selectOnClick(map);
    const redrawItems = redrawer(map, 'items', () => drawItems(useFits.getState().fitted.values()));
    const redrawSelected = redrawer(map, 'selected', () =>
      drawSelected(useFits.getState().detail, useFits.getState().fitted.get(useSelection.getState().id ?? '')),
    );
    const stopDrawing = useFits.subscribe((state, before) => {
      if (state.detail !== before.detail || !state.detail) redrawSelected();
      if (state.fitted !== before.fitted) redrawItems();
    });
    stops.push(stopDrawing, useSelection.subscribe(redrawSelected), frameNewItems(map), showLayerPictures(map));
    redrawItems();
    redrawSelected();
    attempt(async () => {
      for (const [name, data] of Object.entries(await loadBasemap()))
        await map.getSource<GeoJSONSource>(name)?.setData(data);
    });
  });
  map.on('idle', () => container.setAttribute('aria-busy', 'false'));
  for (const event of ['dataloading', 'movestart'] as const)
    map.on(event, () => container.setAttribute('aria-busy', 'true'));
  return () => {
    for (const stop of stops) stop();
    attachCamera(undefined);
    map.remove();
  };
}
