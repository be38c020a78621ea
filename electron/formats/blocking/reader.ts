import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { refusalOf } from '../../datasets/refusals.ts';
import { packageFile } from '../../runtime/package-root.ts';
import { limiter } from '../../runtime/streams.ts';
import type { ByteSource, FileEntry, Storage } from '../../storage/common/storage.ts';
import type { Call, Reply, StandIn, ThreadData } from './messages.ts';

type Fetch = (path: string, offset: number, length: number) => Promise<Uint8Array>;
type Methods<T> = { [K in keyof T]: (...parameters: never[]) => unknown };

/** A thread for a WebAssembly library that blocks as it reads. It works on one call at a time. */
class Thread {
  private readonly inTurn = limiter(1);
  private running?: { worker: Worker; port: MessagePort; signal: Int32Array };

  constructor(private readonly script: string) {}

  call(call: Call, fetch: Fetch): Promise<unknown> {
    return this.inTurn(async () => {
      const { worker, port, signal } = (this.running ??= this.start());
      let fault: unknown;
      worker.ref();
      try {
        return await new Promise((resolve, reject) => {
          worker.once('exit', () => reject(refusalOf('its reader stopped')));
          worker.on('message', async (reply: Reply) => {
            if ('wanted' in reply) {
              const bytes = await fetch(...reply.wanted).catch((error: unknown) => void (fault ??= error));
              port.postMessage(bytes ? Uint8Array.from(bytes) : null, []);
              Atomics.store(signal, 0, 1);
              Atomics.notify(signal, 0);
            } else if (fault || 'error' in reply) reject(fault ?? refusalOf((reply as { error: string }).error));
            else resolve(reply.result);
          });
          worker.postMessage(call, []);
        });
      } catch (error) {
        // A library that has failed may be in any state, and the next file must not inherit that.
        this.running = undefined;
        await worker.terminate();
        throw error;
      } finally {
        worker.removeAllListeners('message').removeAllListeners('exit').unref();
      }
    });
  }

  private start(): NonNullable<Thread['running']> {
    const [{ port1, port2 }, signal] = [new MessageChannel(), new Int32Array(new SharedArrayBuffer(4))];
    const worker = new Worker(packageFile('dist', 'node', this.script), {
      workerData: { port: port2, signal } satisfies ThreadData,
      transferList: [port2],
      execArgv: [],
    });
    port1.unref();
    return { worker: worker.on('error', () => undefined), port: port1, signal };
  }
}

const threads = new Map<string, Thread>();
/** An open file may hold bytes in memory, and a mosaic has thousands of files. */
const KEPT_OPEN = 32;

/**
 * Lets such a library read one dataset's files, in parts, from any storage. It is shown a scratch folder of empty files
 * that stand in for them, so it can neither see other files nor write beside the user's.
 */
export class BlockingReader<T extends Methods<T>> {
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-'));
  private readonly files = new Map<string, StandIn & { storage: Storage; entry: FileEntry }>();
  /** The files that are being read through their storage, with the last used at the end. */
  private readonly sources = new Map<string, Promise<ByteSource>>();

  constructor(
    private readonly script: string,
    private readonly storage: Storage,
  ) {
    if (!threads.has(script)) threads.set(script, new Thread(script));
  }

  /** Returns the stand-in's path. */
  add(name: string, entry: FileEntry, storage = this.storage): string {
    const standIn = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(standIn), { recursive: true });
    fs.writeFileSync(standIn, '');
    this.files.set(standIn, { path: standIn, size: entry.size, local: storage.localPath(entry), storage, entry });
    return standIn;
  }

  call<K extends keyof T & string>(method: K, ...parameters: Parameters<T[K]>): Promise<Awaited<ReturnType<T[K]>>> {
    const files = [...this.files.values()].map((file) => ({ path: file.path, size: file.size, local: file.local }));
    return threads
      .get(this.script)!
      .call({ method, parameters, files }, async (name, offset, length) =>
        (await this.sourceOf(name)).read(offset, length),
      ) as Promise<Awaited<ReturnType<T[K]>>>;
  }

  /** `method` lets the library release the files, which nothing has to wait for. */
  close(method?: keyof T & string, ...parameters: unknown[]): void {
    if (method)
      threads
        .get(this.script)!
        .call({ method, parameters, files: [] }, async () => new Uint8Array())
        .catch(() => undefined);
    for (const name of this.sources.keys()) this.release(name);
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private sourceOf(name: string): Promise<ByteSource> {
    const { storage, entry } = this.files.get(name)!;
    const source = this.sources.get(name) ?? storage.open(entry);
    this.sources.delete(name);
    if (this.sources.set(name, source).size > KEPT_OPEN) this.release(this.sources.keys().next().value!);
    return source;
  }

  private release(name: string): void {
    void this.sources.get(name)!.then(
      (source) => source.close(),
      () => undefined,
    );
    this.sources.delete(name);
  }
}
