import { Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLook } from '../../state/look.ts';
import { useMapView } from './view-options.ts';

/** What the colours of the classes on the map stand for. Classes that share a colour share a line. */
export function ClassLegend(): ReactNode {
  const [classes, under] = [useLook(({ look }) => look?.classes), useMapView((state) => state.under)];
  if (!classes || under !== 'imagery') return null;
  return (
    <div className="classes-row">
      <Paper
        component="section"
        aria-label="Classes on the map"
        tabIndex={0}
        className="classes"
        shadow="xs"
        px="sm"
        py={6}
      >
        {[...Map.groupBy(classes, ({ colour }) => colour)].map(([colour, [{ name }, ...others]]) => (
          <Text key={colour} size="xs" truncate>
            <span className="swatch" style={{ background: colour, outline: 'var(--line)', marginRight: 6 }} />
            {name}
            {others.length > 0 && `, and ${others.length} more`}
          </Text>
        ))}
      </Paper>
    </div>
  );
}
