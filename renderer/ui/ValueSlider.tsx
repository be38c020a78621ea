import { Group, Slider, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as z from 'zod';
import { Field } from './Field.tsx';

interface Props {
  label: string;
  help: string;
  /** The values that the slider passes through, in its order. Any other can be typed. */
  stops: number[];
  schema: z.ZodType<number>;
  value: number;
  onChange(value: number | undefined): void;
  /** Shown after the typed value. */
  unit?: ReactNode;
}

/** Round values from one power of ten to another, about evenly spaced in ratio. */
export function roundStops(fromExponent: number, toExponent: number): number[] {
  const decades = Array.from({ length: toExponent - fromExponent }, (_, i) => fromExponent + i);
  const stops = decades.flatMap((exponent) =>
    [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((digits) => `${digits}e${exponent}`),
  );
  return [...stops, `1e${toExponent}`].map(Number);
}

export function ValueSlider({ label, help, stops, schema, value, onChange, unit }: Props): ReactNode {
  const distances = stops.map((stop) => Math.abs(stop - value));
  const nearest = distances.indexOf(Math.min(...distances));
  return (
    <Stack gap={4}>
      <Field
        aria-label={label}
        styles={{
          wrapper: { width: 84, flex: 'none', margin: 0 },
          input: { textAlign: 'right' },
          error: { marginTop: 4 },
        }}
        description={undefined}
        read={(text) => text.replace(',', '.')}
        // The box is narrow, so the reason for a refusal goes under the whole row.
        inputContainer={(box) => (
          <Group gap={6} wrap="nowrap">
            <Text size="xs" fw={600} mr="auto">
              {label}
            </Text>
            {box}
            {unit}
          </Group>
        )}
        {...{ schema, value, onChange }}
      />
      <Slider
        size="sm"
        thumbSize={14}
        thumbLabel={label}
        thumbValueText={String(value)}
        label={null}
        max={stops.length - 1}
        value={nearest}
        // A mere click on the thumb must not round a typed value to its stop.
        onChange={(index) => index === nearest || onChange(stops[index])}
      />
      <Text fz={11} c="dimmed">
        {help}
      </Text>
    </Stack>
  );
}
