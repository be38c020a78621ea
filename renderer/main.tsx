import './engine/no-eval.ts';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/spotlight/styles.css';
import './shell/layout.css';

import { createRoot } from 'react-dom/client';
import { startFitting } from './fit/store.ts';
import { scanWhenRecipeChanges } from './items/scan.ts';
import { App } from './shell/App.tsx';
import { listenForCommands, openStartingLocation } from './shell/commands.ts';
import { watchConnection } from './engine/connection.ts';
import { keepRowsCurrent } from './items/rows.ts';
import { keepDrafts } from './recipe/drafts.ts';
import { recordEdits } from './recipe/history.ts';

scanWhenRecipeChanges();
startFitting();
keepRowsCurrent();
recordEdits();
keepDrafts();
watchConnection();
listenForCommands();
openStartingLocation();

createRoot(document.getElementById('root')!).render(<App />);
