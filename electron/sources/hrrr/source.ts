import { openStorage } from '../../storage/open.ts';
import type { JobSource } from '../common/job-source.ts';
import { jobOfForecast, jobsOfSelection, type HrrrJob } from './jobs.ts';

/** NOAA's HRRR archive, whose names follow from its rules and whose Items follow from its indexes. */
export const hrrr: JobSource = {
  key: 'hrrr',
  jobs: ({ hrrr: selection, asset_storage: [store] }) => jobsOfSelection(selection!, store),
  refresh: async (job) => jobOfForecast((job as HrrrJob).hrrr, job.store, await openStorage(job.store)),
  read: async (job, collection) =>
    (await import('./read-forecast.ts')).readHrrrJob(job, (job as HrrrJob).hrrr, collection),
  recogniser: async (source) => new (await import('./recognise.ts')).HrrrCopy(source),
  collectionFields: async ({ hrrr: selection }) =>
    (await import('./collection.ts')).hrrrFields(selection!, [
      `${selection!.start}T00:00:00Z`,
      `${selection!.end}T23:00:00Z`,
    ]),
};
