export type Range = [low: number, high: number];

export function rangeBy<T>(all: T[], read: (each: T) => number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < all.length; at++) {
    const value = read(all[at]);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export const rangeOf = (values: number[]): Range => rangeBy(values, (value) => value);
