import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { Journal } from '../spill/journal.ts';
import { download, type Storage } from '../storage/common/storage.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { homeFolder } from '../storage/local/home.ts';
import { openRemote } from '../storage/remote/open-remote.ts';
import { lease, type Lease } from './lease.ts';
import { assertKnownVersion, claimState, type Workspace } from './local-state.ts';
import {
  BUILD_JOURNALS,
  CHUNK_MANIFEST_FILE,
  COPY_MANIFEST_FILE,
  FAILURES_FILE,
  PLAN_FILE,
  STATE_FOLDER,
  VERSION_FILE,
} from './state-files.ts';

const JOURNALS = [...BUILD_JOURNALS, CHUNK_MANIFEST_FILE, COPY_MANIFEST_FILE];
const SHARED_FILES = [VERSION_FILE, ...JOURNALS, FAILURES_FILE, PLAN_FILE];

/** Copies state between a bucket and this machine. Beside each local file is the bucket's version that it stems from. */
class Mirror {
  constructor(
    private readonly storage: Storage,
    private readonly local: Pick<Workspace, 'state' | 'scratch'>,
  ) {}

  async pull(name: string): Promise<void> {
    const [file, entry] = [path.join(this.local.state, name), await this.storage.stat(`${STATE_FOLDER}/${name}`)];
    const known = fs.existsSync(`${file}.from`) ? fs.readFileSync(`${file}.from`, 'utf8') : undefined;
    if (!entry && name === PLAN_FILE) fs.rmSync(file, { force: true });
    if (!entry || (known === entry.version && fs.existsSync(file))) return;
    const copy = path.join(this.local.scratch, name);
    await download(this.storage, entry, copy);
    if (name === VERSION_FILE) assertKnownVersion(copy, this.storage.uri);
    writeAtomically(file, { file: copy });
    writeAtomically(`${file}.from`, entry.version ?? '');
  }

  async push(name: string): Promise<void> {
    const [file, key] = [path.join(this.local.state, name), `${STATE_FOLDER}/${name}`];
    if (JOURNALS.includes(name)) Journal.settle(file);
    if (!fs.existsSync(file)) return name === PLAN_FILE ? this.storage.remove(key) : undefined;
    await this.storage.write(key, fs.statSync(file).size > 0 ? { file } : '\n');
    writeAtomically(`${file}.from`, (await this.storage.stat(key))?.version ?? '');
  }
}

/** State is worked on locally and copied to the bucket when the build ends, so that any machine can do the next. */
export async function openBucketWorkspace(destination: Store): Promise<Workspace> {
  const storage = await openRemote(destination);
  const name = createHash('sha1').update(`${destination.endpoint} ${storage.uri}`).digest('hex');
  const local = claimState(path.join(homeFolder(), 'builds', name), storage.uri);
  const mirror = new Mirror(storage, local);
  let held: Lease | undefined;
  const letGo = async (): Promise<void> => held?.release().finally(local.release) ?? local.release();
  try {
    held = await lease(storage);
    for (const file of SHARED_FILES) await mirror.pull(file);
  } catch (error) {
    await letGo().catch(() => undefined);
    throw error;
  }
  const { lost } = held;
  return {
    ...local,
    storage,
    location: storage.uri,
    lost,
    async release() {
      try {
        if (!lost.aborted) for (const file of SHARED_FILES) await mirror.push(file);
      } finally {
        await letGo();
      }
    },
  };
}
