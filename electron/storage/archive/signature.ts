import { InputError } from '../../../shared/problem.ts';
import type { ArchiveKind } from '../../../shared/stac/archives.ts';
import type { ByteSource } from '../common/storage.ts';

const HEAD_BYTES = 512;
const AGAIN = 'Copy or download it again.';
const UNPACK = 'Unpack it into a folder of the same name.';

/** What a file is by its first bytes, and what to do where its name says otherwise. */
const SIGNATURES: [start: RegExp, kind: string, fix: string][] = [
  [/^PK[^A-Za-z]/, 'a zip', 'End its name with .zip.'],
  [/^.{257}ustar/s, 'a plain tar', 'End its name with .tar.'],
  // oxlint-disable-next-line no-control-regex
  [/^\x1f\x8b/, 'gzipped', 'End its name with .gz, or with .tar.gz if it holds a tar.'],
  [/^(7z\xbc\xaf|Rar!|BZh\d|\xfd7zXZ|\(\xb5\/\xfd)/, 'another kind of archive', UNPACK],
  [/^\s*(<!doctype html|<html|<\?xml|\{\s*")/i, 'text, like a web server’s error page', AGAIN],
];
const OWN: Record<ArchiveKind, string> = { zip: 'a zip', tar: 'a plain tar', 'tar.gz': 'gzipped', gzip: 'gzipped' };

/** The error for an archive that could not be read: the true cause where it is no such archive at all, or else `error`. */
export async function trueCauseOf(error: unknown, source: ByteSource, kind: ArchiveKind): Promise<unknown> {
  if (!(error instanceof InputError) || error.code !== 'damaged-file') return error;
  if (source.size === 0) return new InputError('it is empty', AGAIN, 'empty-file');
  const head = Buffer.from(await source.read(0, HEAD_BYTES)).toString('latin1');
  const [, found, fix = ''] = SIGNATURES.find(([start]) => start.test(head)) ?? [];
  if (found === OWN[kind] || (!found && kind !== 'gzip')) return error;
  return found
    ? new InputError(`it is not ${OWN[kind]}, as its name says, but ${found}`, fix, 'unsupported-format')
    : new InputError(
        'it is not gzipped, as its name says',
        'If it was unpacked as it was downloaded, take .gz off its name.',
        'unsupported-format',
      );
}
