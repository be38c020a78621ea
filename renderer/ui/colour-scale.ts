/** Viridis, which reads in order in grey and with colour blindness. */
export const SCALE = [
  '#440154',
  '#472d7b',
  '#3b528b',
  '#2c728e',
  '#21918c',
  '#28ae80',
  '#5ec962',
  '#addc30',
  '#fde725',
];

/** RGBA for each level of a picture. Level 0 is clear. */
export function palette(): Uint32Array {
  const context = new OffscreenCanvas(256, 1).getContext('2d')!;
  const gradient = context.createLinearGradient(1, 0, 256, 0);
  SCALE.forEach((colour, i) => gradient.addColorStop(i / (SCALE.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(1, 0, 255, 1);
  return new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer);
}
