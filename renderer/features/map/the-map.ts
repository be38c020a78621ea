import type { Map as MapLibre } from 'maplibre-gl';

let created: Promise<MapLibre> | undefined;

/**
 * The app's one map, which waits outside the page while no workspace shows it. Making a WebGL context and its shaders
 * takes a second where there is no GPU, so the welcome screen asks for the map before anything is opened.
 */
export const theMap = (): Promise<MapLibre> =>
  (created ??= import('./create-map.ts').then(({ createMap }) => createMap()));
