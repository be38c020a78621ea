import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import type { JobSource, Recogniser } from './common/job-source.ts';
import type { Job } from './common/job.ts';
import { files } from './files/source.ts';
import { hrrr } from './hrrr/source.ts';

/** The job sources that a key in a collection's recipe chooses. */
const SOURCES: JobSource[] = [hrrr];

/** The source of a collection, or the one that a job came from. */
export function sourceOf(subject: CollectionRecipe | Job): JobSource {
  return SOURCES.find(({ key }) => subject[key as never]) ?? files;
}

export const recognisersFor = (source: Source): Promise<Recogniser[]> =>
  Promise.all(SOURCES.flatMap(({ recogniser }) => recogniser?.(source) ?? []));

/** The Items that a collection's sources hold, before any file is opened. */
export const jobsOfCollection: JobSource['jobs'] = (collection, ...rest) =>
  sourceOf(collection).jobs(collection, ...rest);
