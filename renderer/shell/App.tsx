import type { ReactNode } from 'react';
import { CatalogWorkspace } from '../catalog/CatalogWorkspace.tsx';
import { HrrrDialog } from '../grib/HrrrDialog.tsx';
import { DropTarget } from '../locations/DropTarget.tsx';
import { LocationDialog } from '../locations/LocationDialog.tsx';
import { ArgsDialog } from '../recipe/ArgsDialog.tsx';
import { useRecipe } from '../recipe/store.ts';
import { Header } from './Header.tsx';
import { Notice } from './Notice.tsx';
import { RecipeWorkspace } from './RecipeWorkspace.tsx';
import { Welcome } from './Welcome.tsx';

export function App(): ReactNode {
  const isOpen = useRecipe(({ recipe }) => recipe !== undefined);
  const isCatalog = useRecipe((state) => state.isCatalog);
  return (
    <div className="app">
      <Header />
      {isCatalog ? <CatalogWorkspace /> : isOpen ? <RecipeWorkspace /> : <Welcome />}
      <LocationDialog />
      <ArgsDialog />
      <HrrrDialog />
      <DropTarget />
      <Notice />
    </div>
  );
}
