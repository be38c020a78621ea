import fs from 'node:fs';
import { hasCode } from '../../shared/problem.ts';
import { isMember } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import type { Reader } from '../documents/reader.ts';
import { locate } from '../edit/move-assets.ts';
import { fileNamedBy } from '../sources/files/named-file.ts';

const ANSWER_MS = 5000;

/** Tells whether the targets of hrefs exist. A host that does not answer is not asked again. */
export class Targets {
  private readonly silent = new Set<string>();
  private readonly remote = new Map<string, Promise<boolean | undefined>>();

  constructor(
    private readonly reader: Reader,
    private readonly isOffline: boolean,
  ) {}

  /** Whether a location exists. Undefined when that could not be found out. */
  async exists(location: string): Promise<boolean | undefined> {
    if (!isUrl(location) && !isMember(location))
      return fs.existsSync(location) || fs.existsSync(location.replace(/[?#][^/]*$/, ''));
    if (!this.remote.has(location)) this.remote.set(location, this.ask(location));
    return this.remote.get(location);
  }

  /** An archive that is damaged holds nothing that can be had. */
  private holds(member: string): Promise<boolean> {
    return fileNamedBy(this.reader.storeOf(member)).then(Boolean, (error: unknown) =>
      hasCode(error, 'damaged-file', 'empty-file') ? false : Promise.reject(error),
    );
  }

  private async ask(location: string): Promise<boolean | undefined> {
    const origin = location.split('/', 3).join('/');
    if (isUrl(location) && (this.isOffline || this.silent.has(origin))) return undefined;
    try {
      if (isMember(location)) return await this.holds(location);
      if (!location.startsWith('http') || this.reader.start.startsWith(`${origin}/`))
        return (await locate(this.reader, location)) !== undefined;
      const { ok, status } = await fetch(location, { method: 'HEAD', signal: AbortSignal.timeout(ANSWER_MS) });
      return ok || (status === 404 || status === 410 ? false : undefined);
    } catch {
      if (!isMember(location)) this.silent.add(origin);
      return undefined;
    }
  }
}
