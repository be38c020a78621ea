import fs from 'node:fs';
import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { LocalStorage } from '../storage/local/local.ts';
import { withTokenApart } from '../storage/locations.ts';
import { claimState, type Workspace } from './local-state.ts';
import { STATE_FOLDER } from './state-files.ts';

export async function openWorkspace(destination: Store): Promise<Workspace> {
  const { uri } = destination;
  if (isUrl(uri)) return (await import('./bucket-workspace.ts')).openBucketWorkspace(withTokenApart(destination));
  const claimed = claimState(path.join(uri, STATE_FOLDER), uri);
  // The system resolves `..` from where a link leads, so relative hrefs must start there too.
  return { ...claimed, storage: new LocalStorage(uri, claimed.scratch), location: fs.realpathSync(uri) };
}
