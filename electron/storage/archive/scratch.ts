/**
 * The files that have been unpacked. Any of them may be deleted at any time: a reader holds its file open, and the next
 * one unpacks it again.
 */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import { LIMITS } from '../../../shared/limits.ts';
import { hasCode, InputError } from '../../../shared/problem.ts';
import type { ByteSource } from '../common/storage.ts';
import { rename } from '../local/disk.ts';
import { codeOf, explained } from '../local/file-errors.ts';
import { openLocalFile } from '../local/local.ts';
import type { Sink } from './inflate.ts';
import { discard, SCRATCH_PREFIX, scratchFolder } from './scratch-folder.ts';

const MOST_FILES = 256;
/** Room is made for this many bytes at a time. */
const STEP_BYTES = 64e6;
const POLL_MS = 15;
/** A thread that unpacks touches its lock this often. One that has missed several turns was stopped. */
const HEARTBEAT_MS = 2000;
const ABANDONED_MS = 15_000;
/** An app that stays open gives the space back after this long. */
const IDLE_MS = 10 * 60_000;
const IF_PRESENT = { throwIfNoEntry: false };

const scratchBytes = (): number => Number(process.env.STACSMITH_SCRATCH_GB) * 1e9 || LIMITS.scratchBytes;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Deletes the files that have waited longest, until `wanted` more bytes fit in the limit and in half of the free space. */
function makeRoom(wanted: number): void {
  const folder = scratchFolder();
  if (!fs.existsSync(folder)) return;
  const files = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(path.join(folder, name), IF_PRESENT);
    return stats ? [{ name, size: stats.size, used: stats.mtimeMs }] : [];
  });
  let [held, count] = [files.reduce((sum, { size }) => sum + size, 0), files.length];
  const { bavail, bsize } = fs.statfsSync(folder);
  const room = Math.min(scratchBytes(), (held + bavail * bsize) / 2);
  for (const { name, size, used } of files.sort((a, b) => a.used - b.used)) {
    const isIdle = Date.now() - used > IDLE_MS;
    if (!isIdle && held + wanted <= room && count <= MOST_FILES) return;
    // Drafts and locks have an extension, and belong to a thread that is at work.
    if (name.includes('.') && !isIdle) continue;
    discard(path.join(folder, name));
    [held, count] = [held - size, count - 1];
  }
}

let isTended = false;

/** Sees to it that nothing stays behind: of a process that was killed, of this one if it is stopped, or of an idle app. */
export function tendScratch(): void {
  if (isTended) return;
  isTended = true;
  setInterval(() => makeRoom(0), IDLE_MS).unref();
  if (!isMainThread) return;
  for (const name of fs.existsSync(os.tmpdir()) ? fs.readdirSync(os.tmpdir()) : [])
    if (name.startsWith(SCRATCH_PREFIX) && !isRunning(parseInt(name.slice(SCRATCH_PREFIX.length))))
      discard(path.join(os.tmpdir(), name));
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.prependOnceListener(signal, () => {
      discard(scratchFolder());
      // A listener takes the place of the signal's usual effect, which is to end the process.
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    });
}

export function assertFitsScratch(size: number): void {
  if (size > scratchBytes())
    throw new InputError(
      `it unpacks past the limit of ${scratchBytes() / 1e9} GB of scratch space`,
      'Unpack it where it lies, under the same name, or raise STACSMITH_SCRATCH_GB.',
      'over-limit',
    );
}

function openIfThere(file: string): ByteSource | undefined {
  try {
    fs.utimesSync(file, new Date(), new Date());
    return openLocalFile(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || hasCode(error, 'not-found')) return undefined;
    throw error;
  }
}

function takeLock(lock: string): boolean {
  try {
    fs.mkdirSync(scratchFolder(), { recursive: true, mode: 0o700 });
    fs.writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    if (Date.now() - (fs.statSync(lock, IF_PRESENT)?.mtimeMs ?? Infinity) > ABANDONED_MS) discard(lock);
    return false;
  }
}

async function written(file: string, unpack: (sink: Sink) => Promise<void>): Promise<ByteSource> {
  const draft = `${file}.${randomUUID()}`;
  const descriptor = fs.openSync(draft, 'wx');
  let [size, allowed] = [0, 0];
  try {
    await unpack((chunk) => {
      assertFitsScratch((size += chunk.length));
      if (size > allowed) {
        const step = Math.min(STEP_BYTES, scratchBytes() / 8);
        makeRoom(step);
        allowed = size + step;
      }
      fs.writeFileSync(descriptor, chunk);
    }).finally(() => fs.closeSync(descriptor));
    const source = openLocalFile(draft);
    if (!fs.existsSync(file)) rename(draft, file);
    return source;
  } finally {
    discard(draft);
  }
}

/** The bytes that `unpack` gives. Of all the threads that ask with one key, one unpacks and the others wait. */
export async function unpackedOnce(key: string, unpack: (sink: Sink) => Promise<void>): Promise<ByteSource> {
  tendScratch();
  const file = path.join(scratchFolder(), key);
  const lock = `${file}.lock`;
  try {
    const ready = openIfThere(file);
    if (ready) return ready;
    for (; !takeLock(lock); await sleep(POLL_MS));
    const heartbeat = setInterval(() => fs.utimes(lock, new Date(), new Date(), () => undefined), HEARTBEAT_MS);
    try {
      return openIfThere(file) ?? (await written(file, unpack));
    } finally {
      clearInterval(heartbeat);
      discard(lock);
    }
  } catch (error) {
    throw explained(error, `its unpacked copy in ${os.tmpdir()}`);
  }
}
