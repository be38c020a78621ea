import type { ReactNode } from 'react';
import { Readout } from '../features/footprint/Readout.tsx';
import { ColourScale } from '../features/grib/ColourScale.tsx';
import { useLayer } from '../features/grib/store.ts';
import { MapView } from '../features/map/MapView.tsx';

export function MapPane(): ReactNode {
  const showsLayer = useLayer(({ chosen }) => chosen !== undefined);
  return <MapView>{showsLayer ? <ColourScale /> : <Readout />}</MapView>;
}
