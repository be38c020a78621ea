import { MantineProvider } from '@mantine/core';
import type { ReactNode } from 'react';
import { HrrrDialog } from '../features/grib/HrrrDialog.tsx';
import { ArgsDialog } from '../features/open/ArgsDialog.tsx';
import { DropTarget } from '../features/open/DropTarget.tsx';
import { LocationDialog } from '../features/open/LocationDialog.tsx';
import { useIsDark } from '../state/preferences.ts';
import { useRecipe } from '../state/recipe.ts';
import { theme } from '../ui/theme.ts';
import { Banners } from './Banners.tsx';
import { CatalogWorkspace } from './CatalogWorkspace.tsx';
import { ConfirmDialog } from './ConfirmDialog.tsx';
import { ConflictDialog } from './ConflictDialog.tsx';
import { Header } from './Header.tsx';
import { Notice } from './Notice.tsx';
import { Palette } from './Palette.tsx';
import { RecipeWorkspace } from './RecipeWorkspace.tsx';
import { Welcome } from './Welcome.tsx';

export function App(): ReactNode {
  const isOpen = useRecipe(({ recipe }) => recipe !== undefined);
  const isDark = useIsDark();
  const catalog = useRecipe(({ isCatalog, opening }) => isCatalog && `catalog ${opening}`);
  return (
    <MantineProvider theme={theme} forceColorScheme={isDark ? 'dark' : 'light'}>
      <div className="app">
        <Header />
        <Banners />
        {catalog ? <CatalogWorkspace key={catalog} /> : isOpen ? <RecipeWorkspace /> : <Welcome />}
        <LocationDialog />
        <ArgsDialog />
        <HrrrDialog />
        <DropTarget />
        <Palette />
        <ConfirmDialog />
        <ConflictDialog />
        <Notice />
      </div>
    </MantineProvider>
  );
}
