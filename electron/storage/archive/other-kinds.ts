import type { Advice } from '../../../shared/problem.ts';

/** `.001` is the first of the volumes that 7-Zip cuts an archive into. */
const OTHER_ARCHIVE = /\.(7z|rar|bz2|tbz2?|xz|txz|zst|tar\.z|(7z|zip)\.001)$/i;

/** True for an archive of a kind that is not read. */
export const isOtherArchive = (path: string): boolean => OTHER_ARCHIVE.test(path);

export const NOT_OPENED: Advice = {
  code: 'unsupported-format',
  cause: 'it is an archive of a kind that is not opened, so what it holds is left out',
  fix: 'Unpack it, or pack it again as zip, tar or tar.gz.',
};
