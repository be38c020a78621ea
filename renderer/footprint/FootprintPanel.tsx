import type { ReactNode } from 'react';
import { Section } from '../controls/Section.tsx';
import { AutoTune } from './AutoTune.tsx';
import { CollarHint } from './CollarHint.tsx';
import { FitControls } from './FitControls.tsx';
import { PlaceControls } from './PlaceControls.tsx';
import { PixelControls, ShapeControls } from './TraceControls.tsx';

export function FootprintPanel(): ReactNode {
  return (
    <>
      <CollarHint />
      <Section title="Shape">
        <ShapeControls />
      </Section>
      <Section title="Fit">
        <FitControls />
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
    </>
  );
}
