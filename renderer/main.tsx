import './engine/no-eval.ts';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import './shell/layout.css';
import { MantineProvider } from '@mantine/core';
import { createRoot } from 'react-dom/client';
import { startFitting } from './fit/store.ts';
import { scanWhenRecipeChanges } from './items/scan.ts';
import { App } from './shell/App.tsx';
import { listenForCommands, openStartingLocation } from './shell/commands.ts';
import { theme } from './shell/theme.ts';

scanWhenRecipeChanges();
startFitting();
listenForCommands();
openStartingLocation();

createRoot(document.getElementById('root')!).render(
  <MantineProvider theme={theme} forceColorScheme="light">
    <App />
  </MantineProvider>,
);
