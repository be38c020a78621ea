import { CloseButton, Group, Loader, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { SCALE } from '../../ui/colour-scale.ts';
import { chooseLayer, useLayer } from './store.ts';

const shown = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential(2)
    : value.toLocaleString('en', { maximumSignificantDigits: 4 });

export function ColourScale(): ReactNode {
  const { chosen, picture, error } = useLayer();
  if (!chosen) return null;
  const { description, variable, level, unit } = chosen.layer;
  const [low, high] = picture?.range ?? [];
  return (
    <Paper component="section" aria-label="Colour scale" className="readout" shadow="md" px="md" py="xs">
      <Group justify="space-between" wrap="nowrap" mb={4}>
        <Text size="xs" fw={600} truncate>
          {description ?? variable}, {level}
        </Text>
        <CloseButton size="sm" aria-label="Take the layer off the map" onClick={() => void chooseLayer(undefined)} />
      </Group>
      {error && <AdviceBox advice={error} />}
      {!error && !picture && <Loader size="sm" type="dots" aria-label="Reading the layer" />}
      {picture && (low === undefined || high === undefined) && <Text size="xs">This layer has no values.</Text>}
      {low !== undefined && high !== undefined && (
        <>
          <div
            style={{
              height: 10,
              borderRadius: 3,
              background: low < high ? `linear-gradient(to right, ${SCALE})` : SCALE[0],
            }}
          />
          <Group justify="space-between" mt={2} className="figure">
            {(low < high ? [low, (low + high) / 2, high] : [low]).map((value) => (
              <Text key={value} size="xs">
                {shown(value)} {unit}
              </Text>
            ))}
          </Group>
        </>
      )}
    </Paper>
  );
}
