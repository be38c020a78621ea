import { errorOf, InputError, Missing } from '../../../shared/problem.ts';
import { findMisnamed } from './misnamed.ts';

const ADVICE: Record<string, [cause: string, fix: string]> = {
  ENOENT: ['does not exist', 'Check the path.'],
  ENOTDIR: ['is not a folder, or lies under a file', 'Check the path.'],
  EEXIST: ['is a file where a folder is needed', 'Choose another path.'],
  EISDIR: ['is a folder, not a file', 'Name a file.'],
  EACCES: ['is closed to this user', 'Change its permissions, or choose another path.'],
  EPERM: ['is closed to this user', 'Change its permissions, or choose another path.'],
  EBUSY: ['is open in another program', 'Close it there, and run the same command again.'],
  EROFS: ['is on a read-only disk', 'Choose another path.'],
  ELOOP: ['is a loop of symbolic links', 'Point the link at a file or a folder.'],
  ENAMETOOLONG: ['has too long a name for this disk', 'Shorten the name.'],
  ENOSPC: ['cannot be written: the disk is full', 'Free some space and run the same command again.'],
  EDQUOT: ['cannot be written: the disk quota is used up', 'Free some space and run the same command again.'],
  EFBIG: ['cannot be written: it is over the size limit for files', 'Raise the limit and run the same command again.'],
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** An error of the file system in plain words; any other error as it is. */
export function explained(error: unknown, path?: string): unknown {
  const advice = ADVICE[codeOf(error) ?? ''];
  if (!advice) return error;
  const failed = (error as NodeJS.ErrnoException).path;
  const refusal = codeOf(error) === 'ENOENT' && failed ? findMisnamed(failed)?.refusal : undefined;
  if (refusal) return errorOf(path === 'it' ? refusal : { ...refusal, cause: `${path ?? failed}: ${refusal.cause}` });
  const Kind = codeOf(error) === 'ENOENT' ? Missing : InputError;
  return new Kind(
    `${path ?? failed ?? 'a file'} ${advice[0]}`,
    advice[1],
    Kind === Missing ? 'not-found' : 'disk-error',
  );
}
