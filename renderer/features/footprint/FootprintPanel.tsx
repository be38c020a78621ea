import type { ReactNode } from 'react';
import { Section } from '../../ui/Section.tsx';
import { AutoTune } from './AutoTune.tsx';
import { CollarHint } from './CollarHint.tsx';
import { ErrorSpread } from './ErrorSpread.tsx';
import { FitActions, OverrideSwitch } from './FitActions.tsx';
import { FitControls } from './FitControls.tsx';
import { OptionField } from './OptionField.tsx';
import { PlaceControls } from './PlaceControls.tsx';
import { PixelControls, ShapeControls } from './TraceControls.tsx';
import { TradeOffPlot } from './TradeOffPlot.tsx';

export function FootprintPanel(): ReactNode {
  return (
    <>
      <CollarHint />
      <Section title="Shape">
        <ShapeControls />
      </Section>
      <Section title="Fit">
        <FitControls />
        <OverrideSwitch />
      </Section>
      <Section title="Error against vertices">
        <TradeOffPlot />
        <FitActions />
      </Section>
      <Section title="Error of all Items" startsClosed>
        <ErrorSpread />
      </Section>
      <Section title="Auto-tune" startsClosed>
        <AutoTune />
      </Section>
      <Section title="Valid pixels" startsClosed>
        <PixelControls />
      </Section>
      <Section title="Coordinates" startsClosed>
        <PlaceControls />
      </Section>
      <Section title="Column names" startsClosed>
        <OptionField
          name="encoding"
          label="Encoding"
          placeholder="Each file’s own"
          description="For Shapefiles and CSV files that do not state theirs, such as GBK, Shift-JIS or Windows-1251."
        />
      </Section>
    </>
  );
}
