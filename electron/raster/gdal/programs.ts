import { execFile } from 'node:child_process';
import { InputError } from '../../../shared/problem.ts';
import { codeOf } from '../../storage/file-errors.ts';

export class GdalMissing extends InputError {
  constructor() {
    super(
      'it is not a TIFF, and other formats need GDAL’s programs, which are not on PATH',
      'Install them (gdal-bin on Debian and Ubuntu, gdal in Homebrew and conda), or convert it to GeoTIFF.',
    );
  }
}

/** Runs without a shell. Callers pass absolute paths, which GDAL cannot mistake for options. */
export function runGdal(program: 'gdalinfo' | 'gdal_translate', args: string[]): Promise<string> {
  const env = { ...process.env, GDAL_CACHEMAX: '64', GDAL_TIFF_INTERNAL_MASK: 'YES' };
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (codeOf(error) === 'ENOENT') return reject(new GdalMissing());
      const reason = /ERROR \d+: (.+)/.exec(stderr)?.[1] ?? stderr.trim().split('\n')[0];
      reject(
        new InputError(
          `it is not a raster that GDAL can read: ${reason}`,
          'Check that it is complete, or leave it out of the source.',
        ),
      );
    });
  });
}
