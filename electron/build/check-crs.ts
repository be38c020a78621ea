import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { InputError, messageOf } from '../../shared/problem.ts';

const NAMES = { crs: 'source', dst_crs: 'destination' };

/** A CRS that cannot be read would fail every file alike, so it stops the run before any is opened. */
export async function checkOptions(options: FootprintOptions = {}): Promise<void> {
  for (const key of ['crs', 'dst_crs'] as const) {
    const text = options[key];
    if (!text) continue;
    const { parseCrs } = await import('../../shared/crs/parse.ts');
    try {
      parseCrs(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const details = { ...error.details, setting: `footprint.${key}` };
      throw new InputError(`the ${NAMES[key]} CRS cannot be used: ${messageOf(error)}`, error.fix, details);
    }
  }
}
