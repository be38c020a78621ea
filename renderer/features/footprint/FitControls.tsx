import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { useShallow } from 'zustand/react/shallow';
import { DEFAULT_PRECISION, fitModeOf, parseMaxError } from '../../../shared/footprint/options.ts';
import { metres } from '../../../shared/format.ts';
import { METRES_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import { footprintShape, numeric } from '../../../shared/recipe/footprint-schema.ts';
import { pixelSizeOf, type PixelSize } from '../../engine/fit/pixel-size.ts';
import { useFits } from '../../state/fits.ts';
import { editOptions, useOption } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';
import { Choice } from '../../ui/Choice.tsx';
import { roundStops, ValueSlider } from '../../ui/ValueSlider.tsx';
import { OptionField } from './OptionField.tsx';

const ERROR_STOPS = { px: roundStops(-1, 2), m: roundStops(-1, 5) };
const FACTOR_STOPS = roundStops(0, 3).filter(Number.isInteger);
const TOLERANCE_STOPS = [0, ...roundStops(-6, 0)];
const PRECISION_STOPS = Array.from({ length: 11 }, (_, decimals) => decimals);
const POSITIVE = numeric(z.number('write a number').positive('it must be above zero'));
/** Where a densification distance starts, in pixels. */
const FIRST_DISTANCE = 100;

const twoDigits = (value: number): number => Number(value.toPrecision(2));

/** Of the selected Item, or else of the first. */
function usePixelSize(): PixelSize {
  const first = useScan((state) => state.first);
  return useFits(useShallow(({ detail }) => detail?.pixel)) ?? pixelSizeOf(first);
}

function MaxError(): ReactNode {
  const { amount, unit } = parseMaxError(useOption((options) => options.max_error));
  const pixel = usePixelSize();
  const convert = (to: string): void =>
    editOptions({ max_error: `${twoDigits(to === 'm' ? amount * pixel.metres : amount / pixel.metres)}${to}` });
  return (
    <ValueSlider
      label="Max error"
      help={`Stays within ${unit === 'px' ? `about ${metres(amount * pixel.metres)}` : metres(amount)} of the data edge.`}
      stops={ERROR_STOPS[unit]}
      schema={POSITIVE}
      value={amount}
      onChange={(value) => editOptions({ max_error: value === undefined ? undefined : `${value}${unit}` })}
      unit={<SegmentedControl aria-label="Unit of max error" data={['px', 'm']} value={unit} onChange={convert} />}
    />
  );
}

function Densification(): ReactNode {
  const [factor, distance] = useOption((options) => [options.densification_factor, options.densification_distance]);
  const pixel = usePixelSize();
  const exponent = Math.round(Math.log10(pixel.units));
  const setFactor = (value?: number): void =>
    editOptions({ fit: 'manual', densification_factor: value, densification_distance: undefined });
  const setDistance = (value?: number): void =>
    editOptions({ fit: 'manual', densification_factor: undefined, densification_distance: value });
  return (
    <>
      <Choice
        label="Densify by"
        hidesLabel
        choices={{ factor: ['By factor'], distance: ['By distance'] }}
        value={distance === undefined ? 'factor' : 'distance'}
        onChange={(by) => (by === 'factor' ? setFactor() : setDistance(twoDigits(FIRST_DISTANCE * pixel.units)))}
      />
      {distance === undefined ? (
        <ValueSlider
          label="Densification factor"
          help="Cuts each edge into this many parts, so that it can bend."
          stops={FACTOR_STOPS}
          schema={footprintShape.densification_factor}
          value={factor ?? 1}
          onChange={setFactor}
        />
      ) : (
        <ValueSlider
          label="Densification distance"
          help="Adds a point this often, in the units of the raster’s CRS."
          stops={roundStops(exponent, exponent + 4)}
          schema={footprintShape.densification_distance}
          value={distance}
          onChange={setDistance}
        />
      )}
    </>
  );
}

function Tolerance(): ReactNode {
  const tolerance = useOption((options) => options.simplify_tolerance) ?? 0;
  return (
    <ValueSlider
      label="Simplify tolerance"
      help={
        tolerance
          ? `Degrees. Drops vertices within about ${metres(tolerance * METRES_PER_DEGREE)} of a simpler line.`
          : 'Degrees. At 0, every vertex is kept.'
      }
      stops={TOLERANCE_STOPS}
      schema={footprintShape.simplify_tolerance}
      value={tolerance}
      onChange={(value) => editOptions({ fit: 'manual', simplify_tolerance: value || undefined })}
    />
  );
}

function Precision(): ReactNode {
  const precision = useOption((options) => options.precision) ?? DEFAULT_PRECISION;
  const step = 10 ** -precision * METRES_PER_DEGREE;
  return (
    <ValueSlider
      label="Precision"
      help={`Decimal places, in steps of ${step < 0.001 ? 'under 1 mm' : `about ${metres(step)}`}.`}
      stops={PRECISION_STOPS}
      schema={footprintShape.precision}
      value={precision}
      onChange={(value) => editOptions({ precision: value })}
    />
  );
}

export function FitControls(): ReactNode {
  const [mode, bias = 'balanced'] = [useOption(fitModeOf), useOption((options) => options.bias)];
  return (
    <>
      <Choice
        label="Fit"
        hidesLabel
        choices={{ auto: ['Auto'], manual: ['Manual'] }}
        value={mode}
        onChange={(fit) => editOptions({ fit })}
      />
      {mode === 'auto' ? (
        <MaxError />
      ) : (
        <>
          <Densification />
          <Tolerance />
        </>
      )}
      <Precision />
      <Choice
        label="Bias"
        choices={{
          inside: ['Inside', 'Never leaves the traced shape.'],
          balanced: ['Balanced', 'Errs to either side of the data edge.'],
          cover: ['Cover', 'Loses no valid pixel.'],
        }}
        value={bias}
        onChange={(bias) => editOptions({ bias })}
      />
      <OptionField
        name="max_vertices"
        label="Vertex cap"
        placeholder="None"
        description="Loosens the fit until no footprint has more."
      />
    </>
  );
}
