import type { ReactNode } from 'react';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { HrrrDialog } from '../grib/HrrrDialog.tsx';
import { ItemsPane } from '../items/ItemsPane.tsx';
import { DropTarget } from '../locations/DropTarget.tsx';
import { LocationDialog } from '../locations/LocationDialog.tsx';
import { MapView } from '../map/MapView.tsx';
import { ProblemsStrip } from '../problems/ProblemsStrip.tsx';
import { ArgsDialog } from '../recipe/ArgsDialog.tsx';
import { useRecipe } from '../recipe/store.ts';
import { Header } from './Header.tsx';
import { Inspector } from './Inspector.tsx';
import { Notice } from './Notice.tsx';
import { Welcome } from './Welcome.tsx';

export function App(): ReactNode {
  const isOpen = useRecipe(({ recipe }) => recipe !== undefined);
  const opening = useRecipe((state) => state.opening);
  return (
    <div className="app">
      <Header />
      {isOpen ? (
        <>
          <ItemsPane key={`items ${opening}`} />
          <MapView />
          <Inspector key={`inspector ${opening}`} />
          <ProblemsStrip />
          <ExportDialog />
        </>
      ) : (
        <Welcome />
      )}
      <LocationDialog />
      <ArgsDialog />
      <HrrrDialog />
      <DropTarget />
      <Notice />
    </div>
  );
}
