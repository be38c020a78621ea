import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { writeAtomically } from '../storage/atomic.ts';
import { explained } from '../storage/file-errors.ts';
import { LocalStorage } from '../storage/local.ts';
import type { Storage } from '../storage/storage.ts';
import { lock } from './lock.ts';

/** A destination that this build alone may write to, and the local folder of its state. */
export interface Workspace {
  storage: Storage;
  /** Where the catalog really is, for hrefs relative to it. */
  location: string;
  state: string;
  /** Emptied at the start and the end of each build. */
  scratch: string;
  release(): Promise<void>;
}

export const STATE_FOLDER = '.stacsmith';
const STATE_VERSION = 1;

export function claimState(state: string, destination: string): Pick<Workspace, 'state' | 'scratch' | 'release'> {
  const scratch = path.join(state, 'scratch');
  const versionFile = path.join(state, 'version');
  try {
    fs.mkdirSync(state, { recursive: true });
  } catch (error) {
    throw explained(error, destination);
  }
  const unlock = lock(path.join(state, 'lock'), destination);
  const release = async (): Promise<void> => {
    fs.rmSync(scratch, { recursive: true, force: true });
    unlock();
  };
  try {
    if (!fs.existsSync(versionFile)) writeAtomically(versionFile, `${STATE_VERSION}\n`);
    if (Number(fs.readFileSync(versionFile, 'utf8')) > STATE_VERSION) {
      throw new InputError(
        `${destination} was built by a later Stacsmith`,
        'Update Stacsmith, or export to another folder.',
      );
    }
    fs.rmSync(scratch, { recursive: true, force: true });
    fs.mkdirSync(scratch);
  } catch (error) {
    unlock();
    throw explained(error, destination);
  }
  return { state, scratch, release };
}

export async function openWorkspace({ uri }: Store): Promise<Workspace> {
  const claimed = claimState(path.join(uri, STATE_FOLDER), uri);
  // The system resolves `..` from where a link leads, so relative hrefs must start there too.
  return { ...claimed, storage: new LocalStorage(uri, claimed.scratch), location: fs.realpathSync(uri) };
}
