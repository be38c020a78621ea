import './engine/no-eval.ts';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/spotlight/styles.css';
import './app/layout.css';
import './app/products.css';

import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { listenForCommands, openStartingLocation } from './app/commands.ts';
import { watchConnection } from './state/connection.ts';
import { keepDrafts } from './state/drafts.ts';
import { startFitting } from './state/fits.ts';
import { followItemsOnEdits } from './state/follow-items.ts';
import { recordEdits } from './state/history.ts';
import { keepLookCurrent } from './state/look.ts';
import { watchRefusedText } from './state/refused-text.ts';
import { keepRowsCurrent } from './state/rows.ts';
import { scanWhenRecipeChanges } from './state/scan.ts';
import { watchTable } from './state/table.ts';
import { watchForUnusedEdits } from './state/unused-edits.ts';

scanWhenRecipeChanges();
watchTable();
startFitting();
keepRowsCurrent();
keepLookCurrent();
recordEdits();
followItemsOnEdits();
watchForUnusedEdits();
watchRefusedText();
keepDrafts();
watchConnection();
listenForCommands();
openStartingLocation();

createRoot(document.getElementById('root')!).render(<App />);
