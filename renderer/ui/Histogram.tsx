import { Group, RangeSlider, Text } from '@mantine/core';
import { useMemo, type ReactNode } from 'react';
import { rangeBy, type Range } from './range.ts';

const BINS = 30;

interface Props<T> {
  label: string;
  /** Read where they are, since a list of 100,000 values at each change would fill the heap. */
  of: T[];
  /** NaN for one that has no value. The bars are counted again when this or `of` changes. */
  read(each: T): number;
  format(value: number): string;
  range?: Range;
  onChange(range: Range | undefined): void;
}

/** How values are spread, with a slider beneath that keeps a range of them. A click keeps one bar. */
export function Histogram<T>({ label, of: all, read, format, range, onChange }: Props<T>): ReactNode {
  const { low, high, counts } = useMemo(() => {
    const [least, most] = rangeBy(all, read);
    const tally = Array.from({ length: BINS }, () => 0);
    for (let at = 0; most > least && at < all.length; at++) {
      const value = read(all[at]);
      if (value >= least) tally[Math.min(BINS - 1, Math.floor((BINS * (value - least)) / (most - least)))]++;
    }
    return { low: least, high: most, counts: tally };
  }, [all, read]);
  if (!(high > low)) return null;
  const edge = (bin: number): number => (bin === BINS ? high : low + ((high - low) * bin) / BINS);
  const [from, to] = (range ?? [low, high]).map((value) =>
    Math.max(0, Math.min(BINS, Math.round((BINS * (value - low)) / (high - low)))),
  );
  const keep = ([first, last]: number[]): void =>
    onChange(first === 0 && last === BINS ? undefined : [edge(first), edge(last)]);
  const tallest = Math.max(...counts);
  return (
    <div role="group" aria-label={label}>
      <div className="histogram" aria-hidden>
        {counts.map((amount, bin) => (
          <div
            key={bin}
            title={`${format(edge(bin))}: ${amount}`}
            data-kept={bin >= from && bin < to}
            onClick={() => keep(to - from === 1 && from === bin ? [0, BINS] : [bin, bin + 1])}
          >
            <div style={{ height: amount > 0 ? `${8 + (92 * amount) / tallest}%` : 0 }} />
          </div>
        ))}
      </div>
      <RangeSlider
        size="xs"
        thumbSize={11}
        label={null}
        max={BINS}
        minRange={1}
        thumbFromLabel={`${label}, from`}
        thumbToLabel={`${label}, to`}
        value={[from, to]}
        onChange={keep}
      />
      <Group justify="space-between" mt={2}>
        {[from, to].map((bin, i) => (
          <Text key={i} fz={11} c="dimmed" className="figure">
            {format(edge(bin))}
          </Text>
        ))}
      </Group>
    </div>
  );
}
