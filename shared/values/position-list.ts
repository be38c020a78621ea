import { InputError } from '../problem.ts';

/** A ring ends where it starts, which tells its positions' length. An open line has only its count and its heights. */
function dimensionOf(numbers: number[]): number {
  const fits = [2, 3].filter((each) => numbers.length % each === 0);
  const closes = (each: number): boolean => numbers[0] === numbers.at(-each) && numbers[1] === numbers.at(1 - each);
  const isLevel = numbers.every((value, at) => at % 3 !== 2 || value === numbers[2]);
  return fits.find(closes) ?? (isLevel && fits.includes(3) ? 3 : (fits[0] ?? 2));
}

/** The first two numbers of each position in a list like GML's `posList`, whose `srsDimension` is `stated`. */
export function positionsIn(list: string, stated?: number): number[][] {
  const numbers = list
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const dimension = stated ?? dimensionOf(numbers);
  if (!(dimension >= 2 && numbers.length % dimension === 0 && numbers.every(Number.isFinite)))
    throw new InputError(
      `“${list.trim().replace(/^(.{40}).+/s, '$1…')}” is not a list of positions of ${stated ?? '2 or 3'} numbers`,
      'Check the file that it comes from.',
      'invalid-geometry',
    );
  return Array.from({ length: numbers.length / dimension }, (_, i) => numbers.slice(i * dimension, i * dimension + 2));
}
