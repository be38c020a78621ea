import type { Map as MapLibre } from 'maplibre-gl';
import type { LayerPicture } from '../../../shared/api/messages.ts';
import { useOverlay } from '../../state/overlay.ts';
import { palette } from '../../ui/colour-scale.ts';

const FILLS = ['items-area', 'others-area', 'selected-data'];

function canvasOf({ width, height, levels }: LayerPicture): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const [image, colours, bytes] = [new ImageData(width, height), palette(), atob(levels)];
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < pixels.length; i++) pixels[i] = colours[bytes.charCodeAt(i)];
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

/** Keeps the overlay on the map, under the borders. */
export function showLayerPictures(map: MapLibre): void {
  useOverlay.subscribe(({ picture }, before) => {
    if (picture === before.picture) return;
    if (map.getSource('picture')) map.removeLayer('picture').removeSource('picture');
    // A tint would falsify the colour scale.
    for (const fill of FILLS) map.setLayoutProperty(fill, 'visibility', picture ? 'none' : 'visible');
    map.setLayoutProperty('coast', 'visibility', picture ? 'visible' : 'none');
    if (!picture) return;
    // The map wants a picture's centre within ±180°.
    const turn = picture.box[0] + picture.box[2] >= 360 ? 360 : 0;
    const [west, south, east, north] = picture.box.map((edge, i) => (i % 2 === 0 ? edge - turn : edge));
    map.addSource('picture', {
      type: 'canvas',
      canvas: canvasOf(picture),
      animate: false,
      coordinates: [
        [west, north],
        [east, north],
        [east, south],
        [west, south],
      ],
    });
    map.addLayer(
      {
        id: 'picture',
        type: 'raster',
        source: 'picture',
        paint: { 'raster-resampling': 'nearest', 'raster-fade-duration': 0 },
      },
      'coast',
    );
  });
}
