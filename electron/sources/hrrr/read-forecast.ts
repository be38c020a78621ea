import { GRIB_TYPE } from '../../../shared/grib/entry.ts';
import { CLOUDS, cycleType, HOUR_MS, PRODUCTS, type Forecast } from '../../../shared/hrrr/archive.ts';
import type { ItemDraft, Traced } from '../../../shared/items/item-draft.ts';
import { failure, InputError, warning, type Advice } from '../../../shared/problem.ts';
import { toRfc3339 } from '../../../shared/stac/dates.ts';
import { probe } from '../../datasets/sidecars.ts';
import { readIndex } from '../../formats/grib/contents.ts';
import { CutShort } from '../../formats/grib/messages.ts';
import { openStorage } from '../../storage/open.ts';
import type { Job, ReadJob } from '../common/job.ts';
import { TRACES } from './grids.ts';

const MISSING: Advice = {
  code: 'missing-index',
  cause: 'the archive has no index for it, so it is skipped',
  fix: 'The archive has gaps; if many are missing, check the dates.',
};

async function readForecast(
  { store, assets: [{ file }] }: Job,
  { region, cycle }: Forecast,
): Promise<Traced | undefined> {
  const storage = await openStorage(store);
  const [index, grib] = await Promise.all([storage.stat(`${file.path}.idx`), probe(storage, file.path)]);
  if (!index) return undefined;
  const entries = await readIndex(storage, index, grib?.size).catch((error: unknown) => {
    throw error instanceof InputError
      ? new InputError(
          `its index cannot be used: ${error.message}`,
          'Download it again, or try another cloud.',
          'invalid-index',
        )
      : error;
  });
  const [{ reference }, { start }] = [entries[0], entries.at(-1)!];
  if (grib && grib.size <= start)
    throw new CutShort(`it ends at byte ${grib.size}, and its index goes on to byte ${start}`);
  const notes: Advice[] = reference.startsWith(cycle.replace(/\D/g, ''))
    ? []
    : [
        {
          code: 'invalid-index',
          cause: `its index is stale: it is of the cycle ${reference}`,
          fix: 'Download it again, or try another cloud.',
        },
      ];
  return { trace: TRACES[region], bands: [], mediaType: GRIB_TYPE, notes, grib: { entries } };
}

function draftOf(
  { id, assets: [{ key, file }] }: Job,
  forecast: Forecast,
  collection: string,
  traced: Traced,
): ItemDraft {
  const { region, product, cloud, cycle, hour, legacy_fields: isLegacy } = forecast;
  const [href, reference] = [CLOUDS[cloud].base + file.path, `${cycle}:00:00Z`];
  const grib = { ...traced.grib!, indexHref: `${href}.idx`, keysByForecast: product === 'subh' };
  return {
    id,
    collection,
    datetime: toRfc3339(Date.parse(reference) + hour * HOUR_MS),
    properties: {
      [isLegacy ? 'forecast:reference_time' : 'forecast:reference_datetime']: reference,
      'forecast:horizon': `PT${hour}H`,
      'noaa-hrrr:forecast_cycle_type': cycleType(cycle),
      'noaa-hrrr:region': region,
    },
    assets: [
      {
        ...traced,
        trace: TRACES[region],
        key,
        href,
        path: file.path,
        size: 0,
        grib,
        fields: { title: PRODUCTS[product].title },
      },
    ],
  };
}

export async function readHrrrJob(job: Job, forecast: Forecast, collection: string): Promise<ReadJob> {
  const [{ uri, traced: cached }] = job.assets;
  if (job.fault) return { fresh: [], problems: [{ severity: 'error', file: uri, ...job.fault }] };
  try {
    const traced = cached ?? (await readForecast(job, forecast));
    if (!traced) return { fresh: [], problems: [warning(uri, MISSING)] };
    return {
      draft: draftOf(job, forecast, collection, traced),
      fresh: cached ? [] : [traced],
      problems: traced.notes.map((note) => warning(uri, note)),
    };
  } catch (error) {
    return { fresh: [], problems: [failure(uri, error)] };
  }
}
