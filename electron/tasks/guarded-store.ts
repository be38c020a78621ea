import fs from 'node:fs';
import { InputError } from '../../shared/problem.ts';
import { ONE_PLACE_EACH } from '../../shared/tasks/destinations.ts';
import { fingerprint } from '../runtime/hash.ts';
import { filesOf, type Job, type Upload, type Uploading } from '../sources/common/job.ts';
import { hashOf } from '../storage/common/content-hash.ts';
import type { FileEntry, Storage } from '../storage/common/storage.ts';
import { codeOf } from '../storage/local/file-errors.ts';
import { isSameFile } from '../storage/local/identity.ts';
import { openLocalFile } from '../storage/local/local.ts';
import { hasStatus } from '../storage/remote/faults.ts';
import type { Parcel } from './workbench.ts';

/** Credentials that may only write cannot tell whether a file is there. */
const lookFor = (storage: Storage, name: string): Promise<FileEntry | undefined> =>
  storage.stat(name).catch((error: unknown) => (hasStatus(error, 401, 403) ? undefined : Promise.reject(error)));

const taken = (uri: string): InputError =>
  new InputError(
    `its file would be uploaded over ${uri}, which is another Item’s, or was not uploaded by a build of this catalog, or has been edited since`,
    `${ONE_PLACE_EACH} If the template has them, move that file elsewhere.`,
    { code: 'path-taken', setting: 'upload_options.path_template' },
  );

export interface Guarding {
  /** A list to which each upload is added as it finishes. */
  uploads: Uploading[];
  isDryRun?: boolean;
  /** Called for each upload before it begins. */
  onStart?(upload: Upload): void;
}

/** Returns a function that uploads one job's files in a build, and replaces only the job's own uploads. */
export function guardedStore(job: Job, { uploads, isDryRun, onStart }: Guarding): (parcel: Parcel) => Promise<void> {
  return async ({ storage, name, source, options, isUpdate }) => {
    const uri = storage.uriOf(name);
    const size = typeof source === 'string' ? Buffer.byteLength(source) : fs.statSync(source.file).size;
    const hash = typeof source === 'string' ? fingerprint(source) : await hashOf(openLocalFile(source.file));
    const isInput = [...filesOf(job), ...(job.skipped ?? [])].some((input) => isSameFile(input.uri, uri));
    const spellings = [uri, storage.hrefOf(name), storage.webUrlOf?.(name)];
    const earlier = [...(job.uploaded ?? []), ...uploads.filter(({ result }) => result !== 'found')].filter(
      (each) => spellings.includes(each.uri) || isSameFile(each.uri, uri),
    );
    const entry = await lookFor(storage, name);
    const version = entry && storage.versionOf(entry);
    const existing =
      entry && (earlier.find((each) => each.version === version)?.hash ?? (await hashOf(await storage.open(entry))));
    const isOwn = !isInput && (isUpdate || earlier.some((each) => !entry || (each.hash ?? existing) === existing));
    // A bucket's file is sent again, since its headers may have changed.
    if (existing === hash && !(isOwn && storage.isRemote))
      return void uploads.push({ uri, hash, size, version, result: isOwn ? 'unchanged' : 'found' });
    if (entry && isInput)
      throw new InputError(
        `its file would be uploaded over ${uri}, which is one of its source files`,
        'Give upload_options.path_template another folder.',
        'would-overwrite-source',
      );
    if ((entry || storage.isTaken?.(name)) && !isOwn) throw taken(uri);
    onStart?.({ uri, hash, size });
    if (!isDryRun)
      await storage.write(name, source, { ...options, onlyIfAbsent: !isOwn }).catch((error: unknown) => {
        throw hasStatus(error, 409, 412) || codeOf(error) === 'EEXIST' ? taken(uri) : error;
      });
    const result = existing === hash ? 'unchanged' : 'written';
    uploads.push({
      uri,
      hash,
      size,
      version: storage.versionOf((await lookFor(storage, name)) ?? { path: name }),
      result,
    });
  };
}
