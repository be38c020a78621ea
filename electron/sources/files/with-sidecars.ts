import { asGunzipped } from '../../../shared/stac/archives.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { stemOf } from '../../datasets/sidecars.ts';
import { belongsTo, isSidecar, lastSidecarOf, ownerStemsOf } from '../../formats/sidecars.ts';
import { comparePaths, type FileEntry } from '../../storage/common/storage.ts';

/**
 * Gives files their sidecars as a sorted listing goes by, which saves asking the store for each. A file and its
 * sidecars share a stem, so the file is held only until the listing has passed the last name that a sidecar could have.
 */
export class SidecarMatcher {
  /** The held files in the listing's order, each with the last name that its sidecars could have. */
  private readonly held = new Map<DataFile, string>();
  private readonly heldByStem = new Map<string, DataFile[]>();
  private recent: FileEntry[] = [];

  /** Returns the files that can gain no more sidecars. */
  add(entry: FileEntry, isWanted: boolean): DataFile[] {
    const ready: DataFile[] = [];
    const path = asGunzipped(entry.path);
    for (const [file, last] of this.held) {
      if (comparePaths(path, last) <= 0) break;
      ready.push(this.release(file));
    }
    if (this.recent.length > 0)
      this.recent = this.recent.filter((each) => path.startsWith(`${stemOf(asGunzipped(each.path))}.`));
    for (const file of ownerStemsOf(path).flatMap((stem) => this.heldByStem.get(stem) ?? []))
      if (belongsTo(file.path, entry.path)) (file.sidecars ??= []).push(entry);
    if (isSidecar(entry.path)) this.recent.push(entry);
    if (isWanted) {
      const sidecars = this.recent.filter((sidecar) => sidecar !== entry && belongsTo(entry.path, sidecar.path));
      const [file, stem] = [sidecars.length > 0 ? { ...entry, sidecars } : { ...entry }, stemOf(path).toLowerCase()];
      this.held.set(file, lastSidecarOf(path));
      this.heldByStem.set(stem, [...(this.heldByStem.get(stem) ?? []), file]);
    }
    return ready;
  }

  rest(): DataFile[] {
    return [...this.held.keys()].map((file) => this.release(file));
  }

  private release(file: DataFile): DataFile {
    const stem = stemOf(asGunzipped(file.path)).toLowerCase();
    const others = this.heldByStem.get(stem)!.slice(1);
    if (others.length > 0) this.heldByStem.set(stem, others);
    else this.heldByStem.delete(stem);
    this.held.delete(file);
    return file;
  }
}
