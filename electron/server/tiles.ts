import * as z from 'zod';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Look } from '../../shared/items/look.ts';
import { limiter } from '../runtime/streams.ts';
import { CallThreads } from './call-threads.ts';
import type { Drawing, LocatedSubject, StoredFile } from './draw-subject.ts';

export const tileShape = {
  tile: z.object({ z: z.int().min(0).max(30), x: z.int().min(0), y: z.int().min(0) }),
  showsMask: z.boolean(),
};

export interface Subject {
  /** The rasters stay open for as long as this, the options and the look are the same. */
  name: unknown;
  options: TraceOptions;
  look?: Look;
  /** The file of an asset, or with no key the one raster. */
  locate(key?: string): Promise<StoredFile | undefined>;
}

/** A map that moves cancels its tiles, and asks for others within this long. */
const NEXT_REQUEST_MS = 200;

/** Draws the one Item that is on screen, on a thread that does nothing else. */
export class Tiles {
  private readonly thread = new CallThreads(1);
  // One at a time, so that a raster is never closed under a tile, and tiles that are no longer wanted cost nothing.
  private readonly inTurn = limiter(1);
  private readonly requests = new Set<{ key: string; signal: AbortSignal }>();
  private underWay?: { key: string; stop: AbortController };
  private located?: LocatedSubject;

  /** Undefined where there is no raster, or it has no pixels of its own. */
  async draw(subject: Subject, drawing: Drawing, signal: AbortSignal): Promise<ArrayBuffer | undefined> {
    const key = JSON.stringify([subject.name, subject.options, subject.look]);
    const request = { key, signal };
    this.requests.add(request);
    signal.addEventListener('abort', () => setTimeout(() => this.stopIfUnwanted(), NEXT_REQUEST_MS).unref());
    try {
      return await this.inTurn(async () => {
        signal.throwIfAborted();
        const stop = new AbortController();
        this.underWay = { key, stop };
        if (this.located?.key !== key) this.located = await locate(subject, key);
        if (!this.located) return undefined;
        const drawn = await this.thread.runnerFor(stop.signal)({ name: 'drawSubject', args: [this.located, drawing] });
        return (drawn as Uint8Array<ArrayBuffer> | undefined)?.buffer;
      });
    } catch (error) {
      // The files may have changed since they were found.
      if (!signal.aborted) this.located = undefined;
      throw error;
    } finally {
      this.requests.delete(request);
    }
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  /** Opening a subject can take seconds, which a cancelled tile goes on with for as long as another tile needs it. */
  private stopIfUnwanted(): void {
    const isWanted = [...this.requests].some(({ key, signal }) => key === this.underWay?.key && !signal.aborted);
    if (!isWanted) this.underWay?.stop.abort();
  }
}

async function locate(subject: Subject, key: string): Promise<LocatedSubject | undefined> {
  const { options, look } = subject;
  const files: StoredFile[] = [];
  for (const channel of look?.channels ?? [undefined]) {
    const found = await subject.locate(channel?.asset);
    if (!found) return undefined;
    files.push({ store: found.store, file: found.file });
  }
  return { key, options, look, files };
}
