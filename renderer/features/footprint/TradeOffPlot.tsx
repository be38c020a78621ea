import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { count, metres } from '../../../shared/format.ts';
import { useFits } from '../../state/fits.ts';
import { editOptions } from '../../state/recipe.ts';
import { rangeOf } from '../../ui/range.ts';

const FRAME = { left: 54, right: 278, top: 10, bottom: 104 };
const logOf = (value: number): number => Math.log(Math.max(value, 0.01));

/** Error against vertices for the selected Item, both on log scales. */
export function TradeOffPlot(): ReactNode {
  const [points = [], now] = [useFits((state) => state.tradeOffs), useFits(({ detail }) => detail?.measures)];
  if (!now)
    return (
      <Text size="xs" c="dimmed">
        Select an Item to see what more vertices would buy.
      </Text>
    );
  const [xs, ys] = (['vertices', 'errorMetres'] as const).map((key) =>
    rangeOf([now, ...points].map((point) => point[key])),
  );
  const place = (value: number, [low, high]: number[], from: number, to: number): number =>
    from + (to - from) * (logOf(high) > logOf(low) ? (logOf(value) - logOf(low)) / (logOf(high) - logOf(low)) : 0.5);
  const at = ({ vertices, errorMetres }: Pick<typeof now, 'vertices' | 'errorMetres'>): { cx: number; cy: number } => ({
    cx: place(vertices, xs, FRAME.left + 8, FRAME.right - 8),
    cy: place(errorMetres, ys, FRAME.bottom - 8, FRAME.top),
  });
  return (
    <svg viewBox="0 0 288 122" className="plot" role="group" aria-label="Error against vertices">
      <path d={`M${FRAME.left} 2V${FRAME.bottom}H${FRAME.right}`} className="axis" />
      {[FRAME.bottom - 5, FRAME.top + 3].map((y, i) => (
        <text key={y} x={FRAME.left - 5} y={y} textAnchor="end">
          {metres(ys[i])}
        </text>
      ))}
      <text x={FRAME.left + 4} y={118}>
        {xs[0]}
      </text>
      <text x={FRAME.right} y={118} textAnchor="end">
        {count(xs[1], 'vertex', 'vertices')}
      </text>
      <polyline points={points.map((point) => Object.values(at(point))).join(' ')} />
      <circle {...at(now)} r={7} className="now" />
      {points.map((point, i) => {
        const words = `${count(point.vertices, 'vertex', 'vertices')}, ${metres(point.errorMetres)} off`;
        return (
          <circle
            key={i}
            {...at(point)}
            r={3.5}
            role="button"
            tabIndex={0}
            aria-label={words}
            onClick={() => editOptions(point.setting)}
            onKeyDown={({ key }) => (key === 'Enter' || key === ' ') && editOptions(point.setting)}
          >
            <title>{words}</title>
          </circle>
        );
      })}
    </svg>
  );
}
