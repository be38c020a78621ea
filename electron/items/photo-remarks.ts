import type { Problem } from '../../shared/problem.ts';
import type { Job } from '../sources/common/job.ts';

/** Up to this many photos with one fault have a warning each, and this many are named in a warning for more. */
const PHOTOS_NAMED = 5;

const nameIn = (uri: string): string => uri.replace(/^.*[\\/]/, '');
const folderIn = (uri: string): string => uri.replace(/[\\/]?[^\\/]*$/, '') || uri;

/**
 * The problems of an Item's photos, with one warning on their folder for what many of them share. A clock's time zone is
 * always the folder's matter.
 */
export function withRemarksOnFolder(problems: Problem[], { assets }: Job): Problem[] {
  const alike = new Map<unknown, Problem[]>();
  for (const problem of problems) {
    const key = problem.severity === 'warning' ? problem.cause : problem;
    (alike.get(key) ?? alike.set(key, []).get(key)!).push(problem);
  }
  return [...alike.values()].flatMap((all) => {
    const { asset: _, file, ...first } = all[0];
    if (first.code === 'unknown-time-zone') return { ...first, file: folderIn(file) };
    if (all.length <= PHOTOS_NAMED) return all;
    const names = all.slice(0, PHOTOS_NAMED).map((each) => nameIn(each.file));
    const which = `${all.length} of its ${assets.length} photos (${names.join(', ')} and ${all.length - names.length} more)`;
    return { ...first, file: folderIn(file), cause: `for each of ${which}, ${first.cause}` };
  });
}

/** Returns a filter that lets a folder's remark on its time zone pass once, though each photo there is an Item. */
export function oncePerFolder(): (problem: Problem) => boolean {
  const folders = new Set<string>();
  return ({ code, file }) => code !== 'unknown-time-zone' || folders.size < folders.add(file).size;
}
