import fs from 'node:fs';
import path from 'node:path';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { Call, Reply, StandIn, ThreadData } from './messages.ts';

/** A library reads a few bytes at a time, and a request costs as much as this many. */
const PAGE_BYTES = 128 << 10;
const KEPT_PAGES = 128;

const standIns = new Map<string, StandIn>();
const opened = new Map<number, StandIn>();
const pages = new Map<string, Uint8Array>();
const reply = (message: Reply): void => parentPort!.postMessage(message, []);

function fetchBytes(file: StandIn, offset: number, length: number): Uint8Array {
  const { port, signal } = workerData as ThreadData;
  Atomics.store(signal, 0, 0);
  reply({ wanted: [file.path, offset, length] });
  Atomics.wait(signal, 0, 0);
  const bytes = receiveMessageOnPort(port)?.message as Uint8Array | null;
  if (!bytes) throw Object.assign(new Error('its bytes could not be fetched'), { code: 'EIO' });
  return bytes;
}

function readRemote(file: StandIn, target: Uint8Array, position: number): number {
  const length = Math.max(0, Math.min(target.length, file.size - position));
  if (length > PAGE_BYTES) target.set(fetchBytes(file, position, length));
  else
    for (let done = 0; done < length;) {
      const start = Math.floor((position + done) / PAGE_BYTES) * PAGE_BYTES;
      const key = `${start} ${file.path}`;
      const page = pages.get(key) ?? fetchBytes(file, start, PAGE_BYTES);
      pages.delete(key);
      if (pages.set(key, page).size > KEPT_PAGES) pages.delete(pages.keys().next().value!);
      const part = page.subarray(position + done - start, position + length - start);
      if (part.length === 0) return done;
      target.set(part, done);
      done += part.length;
    }
  return length;
}

/** Emscripten reaches files through these functions, and this thread has its own copy of them. */
function redirectFiles(): void {
  const { openSync, closeSync, readSync, fstatSync, lstatSync, statSync } = fs;
  const named = (name: unknown): StandIn | undefined => standIns.get(path.resolve(String(name)));
  const sized = (stats: fs.Stats, file: StandIn | undefined): fs.Stats =>
    file ? Object.assign(stats, { size: file.size }) : stats;
  Object.assign(fs, {
    statSync: (name: string) => sized(statSync(name), named(name)),
    lstatSync: (name: string) => sized(lstatSync(name), named(name)),
    fstatSync: (descriptor: number) => sized(fstatSync(descriptor), opened.get(descriptor)),
    openSync(name: string, flags: fs.OpenMode, mode?: fs.Mode) {
      const file = named(name);
      const descriptor = file ? openSync(file.local ?? name, 'r') : openSync(name, flags, mode);
      if (file) opened.set(descriptor, file);
      return descriptor;
    },
    closeSync: (descriptor: number) => (opened.delete(descriptor), closeSync(descriptor)),
    readSync(descriptor: number, view: Uint8Array, ...rest: unknown[]) {
      const file = opened.get(descriptor);
      if (!file || file.local) return Reflect.apply(readSync, fs, [descriptor, view, ...rest]) as number;
      const given = typeof rest[0] === 'object' ? rest[0] : { offset: rest[0], length: rest[1], position: rest[2] };
      const { offset = 0, length = view.byteLength, position = 0 } = given as Record<string, number | undefined>;
      return readRemote(file, new Uint8Array(view.buffer, view.byteOffset + offset, length), Number(position));
    },
  });
}

/** Answers the calls of a `BlockingReader`. The library is loaded by `load`, once its reads have been redirected. */
export function serve(load: () => Promise<object>): void {
  redirectFiles();
  const loading = load() as Promise<Record<string, (...parameters: unknown[]) => unknown>>;
  loading.catch(() => undefined);
  parentPort!.on('message', async ({ method, parameters, files }: Call) => {
    standIns.clear();
    for (const file of files) standIns.set(file.path, file);
    try {
      reply({ result: await (await loading)[method](...parameters) });
    } catch (error) {
      reply({
        error: [error]
          .flat()
          .map((each) => (each as Error)?.message ?? String(each))
          .join(' '),
      });
    }
  });
}
