import type { RasterFile } from '../raster/raster.ts';
import { belongsTo, isSidecar, stemOf } from '../raster/sidecars.ts';
import type { FileEntry } from '../storage/storage.ts';

/**
 * Gives files their sidecars as a sorted listing goes by, which saves asking the store for each. A file and its
 * sidecars share a stem, so it is held only until the listing has passed that stem.
 */
export class SidecarMatcher {
  private readonly held: { file: RasterFile; stem: string }[] = [];
  private recent: FileEntry[] = [];

  /** Returns the files that can gain no more sidecars. */
  add(entry: FileEntry, isWanted: boolean): RasterFile[] {
    const ready: RasterFile[] = [];
    while (this.held.length > 0 && !entry.path.startsWith(this.held[0].stem)) ready.push(this.held.shift()!.file);
    if (this.recent.length > 0)
      this.recent = this.recent.filter(({ path }) => entry.path.startsWith(`${stemOf(path)}.`));
    if (isSidecar(entry.path)) {
      for (const { file } of this.held) if (belongsTo(file.path, entry.path)) (file.sidecars ??= []).push(entry);
      this.recent.push(entry);
    }
    if (isWanted) {
      const sidecars = this.recent.filter((sidecar) => sidecar !== entry && belongsTo(entry.path, sidecar.path));
      this.held.push({
        file: sidecars.length > 0 ? { ...entry, sidecars } : { ...entry },
        stem: `${stemOf(entry.path)}.`,
      });
    }
    return ready;
  }

  rest(): RasterFile[] {
    return this.held.splice(0).map(({ file }) => file);
  }
}
