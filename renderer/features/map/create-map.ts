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
import { boxOf } from '../../../shared/geometry/ring.ts';
import { attachCamera, boxInView, showAll } from '../../state/camera.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { attempt } from '../../state/notice.ts';
import { useIsDark } from '../../state/preferences.ts';
import { useRecipe } from '../../state/recipe.ts';
import { useFilter, useRows } from '../../state/rows.ts';
import { useScan } from '../../state/scan.ts';
import { select, useSelection } from '../../state/selection.ts';
import { loadBasemap } from './basemap.ts';
import { drawSelected } from './drawing.ts';
import { drawMarks } from './finding-marks.ts';
import { graticuleIn } from './graticule.ts';
import { drawItemsIn } from './item-layer.ts';
import { showLayerPictures } from './layer-picture.ts';
import { PolarEdges } from './polar-edges.ts';
import { showRasters } from './raster-layers.ts';
import { CLICKABLE_LAYERS, GROUND, STYLE, type SourceName } from './style.ts';
import { useMapView } from './view-options.ts';

setWorkerUrl(workerUrl);

/** Returns what asks for a redraw. Those asked for while the map is still taking in the last become one. */
function redrawer(map: MapLibre, name: SourceName, draw: () => GeoJSON | undefined): () => void {
  let [isBusy, isStale] = [false, false];
  const redraw = async (): Promise<void> => {
    isStale = true;
    if (isBusy) return;
    isBusy = true;
    try {
      while (isStale) {
        isStale = false;
        const data = draw();
        if (data) await map.getSource<GeoJSONSource>(name)?.setData(data);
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
    const { status, drafts } = useScan.getState();
    if (status !== 'reading' && fitted.size >= drafts.length) leaveAlone();
  };
  frame();
  return useFits.subscribe((state, before) => state.revision === before.revision || frame());
}

function paintGround(map: MapLibre): void {
  const { sea, land, borders, names } = GROUND[useIsDark.getState() ? 'dark' : 'light'];
  map
    .setPaintProperty('sea', 'background-color', sea)
    .setPaintProperty('land', 'fill-color', land)
    .setPaintProperty('borders', 'line-color', borders)
    .setPaintProperty('names', 'text-color', names)
    .setPaintProperty('names', 'text-halo-color', land);
}

/** Makes the map and ties it to the stores. Returns what takes it down. */
export function createMap(container: HTMLElement): () => void {
  const map = new MapLibre({
    container,
    style: STYLE,
    zoom: 0,
    center: [0, 20],
    maxPitch: 0,
    fadeDuration: 0,
    dragRotate: false,
    boxZoom: {
      boxZoomEnd: (_, from, to) => {
        const [a, b] = [map.unproject(from), map.unproject(to)];
        useFilter.setState({ area: boxOf([a.toArray(), b.toArray()]) });
      },
    },
    attributionControl: { compact: false },
  });
  map.addControl(new NavigationControl({ showCompass: false })).addControl(new GlobeControl());
  map.addControl(new ScaleControl(), 'bottom-left');
  const stops: (() => void)[] = [];
  map.once('style.load', () => {
    attachCamera(map);
    selectOnClick(map);
    const [drawn, polar] = [{}, new PolarEdges(map)];
    const redrawItems = redrawer(map, 'items', () => polar.take('items', drawItemsIn(boxInView(0.2)!, drawn)));
    const redrawSelected = redrawer(map, 'selected', () =>
      polar.take(
        'selected',
        drawSelected(useFits.getState().detail, useFits.getState().fitted.get(useSelection.getState().id ?? '')),
      ),
    );
    const redrawMarks = redrawer(map, 'marks', drawMarks);
    const redrawGraticule = redrawer(map, 'graticule', () =>
      useMapView.getState().hasGraticule ? graticuleIn(boxInView(0.5)!) : { type: 'FeatureCollection', features: [] },
    );
    // After the table has been painted, and once for a run of keystrokes.
    let pause: number | undefined;
    const redrawItemsSoon = (): void =>
      void (pause ??= window.setTimeout(() => ((pause = undefined), redrawItems()), 30));
    for (const event of ['moveend', 'projectiontransition'] as const)
      map.on(event, () => (redrawItemsSoon(), redrawGraticule()));
    stops.push(
      () => clearTimeout(pause),
      useFits.subscribe((state, before) => {
        const isRevised = state.revision !== before.revision;
        if (state.detail !== before.detail || (isRevised && !state.detail)) redrawSelected();
        if (isRevised) redrawItemsSoon();
      }),
      useRows.subscribe(() => useScan.getState().status === 'reading' || redrawItemsSoon()),
      // The documents' footprints follow their problems within the same task.
      useCatalog.subscribe(({ found }, before) => found === before.found || queueMicrotask(redrawMarks)),
      useFilter.subscribe(() => useCatalog.getState().uri && queueMicrotask(redrawMarks)),
      useMapView.subscribe((state, before) => {
        if (state.colourBy !== before.colourBy) redrawItems();
        if (state.hasGraticule !== before.hasGraticule) redrawGraticule();
      }),
      useSelection.subscribe(() => useFits.getState().detail || redrawSelected()),
      useIsDark.subscribe(() => paintGround(map)),
      frameNewItems(map),
      showLayerPictures(map),
      showRasters(map),
    );
    for (const draw of [redrawItems, redrawMarks, redrawSelected, redrawGraticule]) draw();
    paintGround(map);
    attempt(async () => {
      for (const [name, data] of Object.entries(await loadBasemap()))
        await map.getSource<GeoJSONSource>(name)?.setData(data);
    });
  });
  map.on('mousemove', ({ lngLat }) =>
    useMapView.setState({ cursor: `${lngLat.wrap().lng.toFixed(5)}, ${lngLat.lat.toFixed(5)}` }),
  );
  map.on('idle', () => container.setAttribute('aria-busy', 'false'));
  for (const event of ['dataloading', 'movestart'] as const)
    map.on(event, () => container.setAttribute('aria-busy', 'true'));
  return () => {
    for (const stop of stops) stop();
    attachCamera(undefined);
    map.remove();
  };
}
