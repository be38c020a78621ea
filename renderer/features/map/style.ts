import type {
  ExpressionSpecification,
  GeoJSONSourceSpecification,
  LayerSpecification,
  StyleSpecification,
} from 'maplibre-gl';
import { COLOURS } from '../../ui/theme.ts';
import { MARKS_LAYER } from './finding-marks.ts';

export type SourceName = 'land' | 'borders' | 'names' | 'graticule' | 'others' | 'items' | 'marks' | 'selected';

function source(options: Partial<GeoJSONSourceSpecification> = {}): GeoJSONSourceSpecification {
  return { type: 'geojson', data: { type: 'FeatureCollection', features: [] }, ...options };
}

const sources: Record<SourceName, GeoJSONSourceSpecification> = {
  land: source({ maxzoom: 6, attribution: 'Natural Earth' }),
  borders: source({ maxzoom: 6 }),
  names: source({ maxzoom: 9 }),
  graticule: source(),
  others: source({ maxzoom: 20 }),
  items: source({ maxzoom: 20 }),
  marks: source({ maxzoom: 20 }),
  // The map must not simplify the very thing whose simplification is being judged.
  selected: source({ maxzoom: 22, tolerance: 0 }),
};

/** A layer that draws the features of one part, as drawing.ts names them. */
function part(
  name: string,
  from: SourceName,
  layer: Pick<LayerSpecification, 'type' | 'paint'>,
  shownWhen: ExpressionSpecification | true = true,
): LayerSpecification {
  return {
    id: `${from}-${name}`,
    source: from,
    filter: ['all', ['==', ['get', 'part'], name], shownWhen],
    ...layer,
  } as LayerSpecification;
}

/** Shows where a footprint of the selected Item is, for as long as that is too small to see. */
function ring(name: string, colour: string): LayerSpecification {
  const paint = { 'circle-opacity': 0, 'circle-radius': 12, 'circle-stroke-color': colour, 'circle-stroke-width': 2.5 };
  return part(name, 'selected', { type: 'circle', paint }, ['<', ['zoom'], ['get', 'untilZoom']]);
}

/** The footprints of many Items, each in its own colour. */
function itemLayers(from: SourceName, fillOpacity: number, dashes?: number[]): LayerSpecification[] {
  const colour: ExpressionSpecification = ['get', 'colour'];
  return [
    part('area', from, {
      type: 'fill',
      paint: { 'fill-color': colour, 'fill-opacity': fillOpacity, 'fill-antialias': false },
    }),
    part('edge', from, {
      type: 'line',
      paint: { 'line-color': colour, 'line-width': dashes ? 1.5 : 1, ...(dashes && { 'line-dasharray': dashes }) },
    }),
    part(
      'dot',
      from,
      {
        type: 'circle',
        paint: {
          'circle-color': colour,
          'circle-radius': 3.5,
          'circle-stroke-color': '#fff',
          'circle-stroke-width': 1,
        },
      },
      ['<', ['zoom'], ['get', 'untilZoom']],
    ),
  ];
}

export const GROUND = {
  light: { sea: '#d9e4ee', land: '#f8f7f3', borders: '#d5d2c8', names: '#5d6670' },
  dark: { sea: '#171d28', land: '#2b313b', borders: '#454c58', names: '#a9b1bd' },
};

export const CLICKABLE_LAYERS = ['items-area', 'items-dot', 'others-area', 'others-dot', MARKS_LAYER.id];

export const STYLE: StyleSpecification = {
  version: 8,
  sources,
  layers: [
    { id: 'sea', type: 'background', paint: { 'background-color': GROUND.light.sea } },
    { id: 'land', type: 'fill', source: 'land', paint: { 'fill-color': GROUND.light.land } },
    {
      id: 'coast',
      type: 'line',
      source: 'land',
      layout: { visibility: 'none' },
      paint: { 'line-color': '#fff', 'line-width': 0.8, 'line-opacity': 0.7 },
    },
    {
      id: 'borders',
      type: 'line',
      source: 'borders',
      paint: { 'line-color': GROUND.light.borders, 'line-width': 0.8 },
    },
    // With no glyphs to fetch, the map draws its letters in the page's own font.
    {
      id: 'names',
      type: 'symbol',
      source: 'names',
      filter: ['>=', ['zoom'], ['get', 'fromZoom']],
      layout: {
        'text-field': ['get', 'name'],
        'text-font': ['Inter Variable'],
        'text-size': ['case', ['has', 'isCountry'], 11, 10.5],
        'text-transform': ['case', ['has', 'isCountry'], 'uppercase', 'none'],
        'text-letter-spacing': ['case', ['has', 'isCountry'], 0.08, 0],
        'text-max-width': 7,
        'text-padding': 10,
        'symbol-sort-key': ['get', 'rank'],
      },
      paint: { 'text-color': GROUND.light.names, 'text-halo-color': GROUND.light.land, 'text-halo-width': 1 },
    },
    {
      id: 'graticule',
      type: 'line',
      source: 'graticule',
      paint: { 'line-color': '#8794a8', 'line-width': 0.6, 'line-opacity': 0.35 },
    },
    ...itemLayers('items', 0.14),
    ...itemLayers('others', 0.1, [3, 2]),
    part('data', 'selected', {
      type: 'fill',
      paint: { 'fill-color': COLOURS.truth, 'fill-opacity': 0.16, 'fill-antialias': false },
    }),
    part('area', 'selected', { type: 'fill', paint: { 'fill-color': COLOURS.footprint, 'fill-opacity': 0.14 } }),
    ...(['leftOut', 'takenIn'] as const).map((name) =>
      part(name, 'selected', {
        type: 'fill',
        paint: { 'fill-color': COLOURS[name], 'fill-opacity': 0.55, 'fill-antialias': false },
      }),
    ),
    part('truth', 'selected', { type: 'line', paint: { 'line-color': COLOURS.truth, 'line-width': 2.5 } }),
    part('pinned', 'selected', {
      type: 'line',
      paint: { 'line-color': COLOURS.pinned, 'line-width': 2, 'line-dasharray': [2, 1.5] },
    }),
    part('edge', 'selected', { type: 'line', paint: { 'line-color': COLOURS.footprint, 'line-width': 1.75 } }),
    part('cameras', 'selected', {
      type: 'circle',
      paint: {
        'circle-color': COLOURS.footprint,
        'circle-radius': ['interpolate', ['linear'], ['zoom'], 13, 2, 19, 5],
        'circle-stroke-color': '#fff',
        'circle-stroke-width': 1,
      },
    }),
    part(
      'vertices',
      'selected',
      {
        type: 'circle',
        paint: {
          'circle-color': '#fff',
          'circle-radius': ['get', 'radius'],
          'circle-stroke-color': COLOURS.footprint,
          'circle-stroke-width': 1.5,
        },
      },
      ['>=', ['zoom'], ['get', 'fromZoom']],
    ),
    MARKS_LAYER,
    ring('statedRing', COLOURS.footprint),
    ring('truthRing', COLOURS.truth),
    part('worst', 'selected', {
      type: 'circle',
      paint: {
        'circle-opacity': 0,
        'circle-radius': 9,
        'circle-stroke-color': COLOURS.worst,
        'circle-stroke-width': 2,
      },
    }),
  ],
};
