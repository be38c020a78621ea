import 'maplibre-gl/dist/maplibre-gl.css';
import type { GeoJSON } from 'geojson';
import {
  GlobeControl,
  Map as MapLibre,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
  type GeoJSONSource,
} from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { boxOf } from '../../../shared/geometry/ring.ts';
import { attachCamera, boxInView } from '../../state/camera.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { attempt } from '../../state/notice.ts';
import { keepOtherCollectionsCurrent, useOtherCollections } from '../../state/other-collections.ts';
import { useIsDark } from '../../state/preferences.ts';
import { useRecipe } from '../../state/recipe.ts';
import { useFilter, useRows } from '../../state/rows.ts';
import { useScan } from '../../state/scan.ts';
import { useSelection } from '../../state/selection.ts';
import { loadBasemap } from './basemap.ts';
import { selectOnClick } from './clicks.ts';
import { drawSelected } from './drawing.ts';
import { drawMarks } from './finding-marks.ts';
import { frameNewData } from './framing.ts';
import { graticuleIn } from './graticule.ts';
import { drawItemsIn } from './item-layer.ts';
import { showLayerPictures } from './layer-picture.ts';
import { drawOthersIn } from './other-layer.ts';
import { PolarEdges } from './polar-edges.ts';
import { showRasters } from './raster-layers.ts';
import { GROUND, STYLE, type SourceName } from './style.ts';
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

/** The ground costs more to draw than the footprints do, so it waits for them, or for this long. */
const GROUND_WAITS_MS = 3000;

function loadGroundAfterItems(map: MapLibre): void {
  let isAsked = false;
  const load = (): void => {
    if (isAsked) return;
    isAsked = true;
    attempt(async () => {
      for (const [name, data] of Object.entries(await loadBasemap()))
        await map.getSource<GeoJSONSource>(name)?.setData(data);
    });
  };
  const consider = (): void => {
    if (isAsked || !useRecipe.getState().recipe) return;
    if (useFits.getState().fitted.size > 0) load();
    else setTimeout(load, GROUND_WAITS_MS);
  };
  useRecipe.subscribe(consider);
  useFits.subscribe(({ revision }, before) => revision === before.revision || consider());
  consider();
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

/** Makes the map in an element of its own, and ties it to the stores for as long as the page lives. */
export function createMap(): MapLibre {
  const container = Object.assign(document.createElement('div'), { className: 'map', ariaBusy: 'true' });
  container.dataset.testid = 'map';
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
  map.once('style.load', () => {
    attachCamera(map);
    selectOnClick(map);
    const [drawn, polar] = [{}, new PolarEdges(map)];
    const redrawItems = redrawer(map, 'items', () => polar.take('items', drawItemsIn(boxInView(0.2)!, drawn)));
    const redrawOthers = redrawer(map, 'others', () => drawOthersIn(boxInView(0.2)!));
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
      map.on(event, () => (redrawItemsSoon(), redrawOthers(), redrawGraticule()));
    useFits.subscribe((state, before) => {
      const isRevised = state.revision !== before.revision;
      if (state.detail !== before.detail || (isRevised && !state.detail)) redrawSelected();
      if (isRevised) redrawItemsSoon();
    });
    useRows.subscribe(() => useScan.getState().status === 'reading' || redrawItemsSoon());
    // The documents' footprints follow their problems within the same task.
    useCatalog.subscribe(({ found }, before) => found === before.found || queueMicrotask(redrawMarks));
    useFilter.subscribe(() => useCatalog.getState().uri && queueMicrotask(redrawMarks));
    useOtherCollections.subscribe(redrawOthers);
    useMapView.subscribe((state, before) => {
      if (state.colourBy !== before.colourBy) redrawItems();
      if (state.hasOthers !== before.hasOthers) redrawOthers();
      if (state.hasGraticule !== before.hasGraticule) redrawGraticule();
    });
    useSelection.subscribe(() => useFits.getState().detail || redrawSelected());
    useIsDark.subscribe(() => paintGround(map));
    keepOtherCollectionsCurrent();
    frameNewData(map);
    showLayerPictures(map);
    showRasters(map);
    for (const draw of [redrawItems, redrawOthers, redrawMarks, redrawSelected, redrawGraticule]) draw();
    paintGround(map);
    loadGroundAfterItems(map);
  });
  map.on('mousemove', ({ lngLat }) =>
    useMapView.setState({ cursor: `${lngLat.wrap().lng.toFixed(5)}, ${lngLat.lat.toFixed(5)}` }),
  );
  map.on('mouseout', () => useMapView.setState({ cursor: undefined }));
  map.on('idle', () => container.setAttribute('aria-busy', 'false'));
  for (const event of ['dataloading', 'movestart'] as const)
    map.on(event, () => container.setAttribute('aria-busy', 'true'));
  return map;
}
