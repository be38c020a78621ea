import { adviceOf, warning } from '../../../shared/problem.ts';
import { asGunzipped } from '../../../shared/stac/archives.ts';
import { companionKind } from '../../../shared/values/file-kinds.ts';
import { SIDECAR, stemOf } from '../../datasets/sidecars.ts';
import { headerWithoutData } from '../../formats/gdal/header.ts';
import { RAW_HEADER } from '../../formats/gdal/look.ts';
import { isSidecar, lastSidecarOf } from '../../formats/sidecars.ts';
import { comparePaths, readText, type FileEntry, type Storage } from '../../storage/common/storage.ts';
import type { ListedProblem } from '../common/listing.ts';

/** Finds, as a sorted listing goes by, each ENVI or ESRI header whose data file is not there. No other step would see it. */
export class LoneHeaders {
  /** The stems of the headers that the files just gone by could have, each with the last name worth waiting for. */
  private readonly expected = new Map<string, string>();
  private readonly lone = new Map<string, FileEntry>();

  constructor(private readonly storage: Storage) {}

  add(entry: FileEntry, isWanted: boolean): void {
    const path = asGunzipped(entry.path);
    const stem = stemOf(path);
    for (const [each, last] of this.expected) {
      if (comparePaths(path, last) <= 0) break;
      this.expected.delete(each);
    }
    if (SIDECAR.header.test(path)) {
      if (isWanted && !this.expected.has(stem)) this.lone.set(stem, entry);
    } else if (!isSidecar(path) && !companionKind(path)) {
      const last = lastSidecarOf(path);
      this.expected.set(stem, last).set(path, last);
      this.lone.delete(stem);
    }
  }

  /** Once the listing has ended. Other formats have `.hdr` files too, so each is read. */
  async *warnings(): AsyncGenerator<ListedProblem> {
    for (const header of this.lone.values())
      if (RAW_HEADER.test(await readText(this.storage, header).catch(() => '')))
        yield {
          problem: warning(this.storage.uriOf(header.path), adviceOf(headerWithoutData(header.path))),
          isOfFile: true,
        };
  }
}
