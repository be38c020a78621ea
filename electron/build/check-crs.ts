import type { FootprintOptions } from '../../shared/footprint/options.ts';

/** A CRS that cannot be read would fail every file alike, so it stops the run before any is opened. */
export async function checkOptions({ crs, dst_crs: destination }: FootprintOptions = {}): Promise<void> {
  for (const text of [crs, destination]) if (text) (await import('../../shared/crs/parse.ts')).parseCrs(text);
}
