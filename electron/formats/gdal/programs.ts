import { execFile } from 'node:child_process';
import { InputError, messageOf } from '../../../shared/problem.ts';
import { Unsupported } from '../../datasets/format.ts';
import { packageFile } from '../../runtime/package-root.ts';
import { limiter } from '../../runtime/streams.ts';
import { codeOf } from '../../storage/local/file-errors.ts';
import { INSTALL_GDAL } from '../geotiff/tiff/image.ts';

export class GdalMissing extends Unsupported {
  constructor() {
    super('it needs GDAL’s programs, which are not on PATH', INSTALL_GDAL, 'gdal-missing');
  }
}

/** For each thread, however many files it has open. */
const inTurn = limiter(8);

/** Runs without a shell. Callers pass absolute paths, which GDAL cannot mistake for options. */
export function runGdal(program: string, args: string[], settings = {}): Promise<string> {
  const env = { ...process.env, GDAL_CACHEMAX: '64', GDAL_TIFF_INTERNAL_MASK: 'YES', ...settings };
  return inTurn(
    () =>
      new Promise((resolve, reject) => {
        execFile(program, args, { env, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
          if (!error) return resolve(stdout);
          if (codeOf(error) === 'ENOENT') return reject(new GdalMissing());
          const reason = /ERROR \d+: (.+)/.exec(stderr)?.[1] ?? stderr.trim().split('\n')[0];
          reject(
            new InputError(
              `GDAL cannot read it: ${reason}`,
              'Check that it is complete, or leave it out of the source.',
              'unsupported-format',
            ),
          );
        });
      }),
  );
}

export function hasGdal(): Promise<boolean> {
  return runGdal('gdal_translate', ['--version']).then(
    () => true,
    () => false,
  );
}

/**
 * gdal_translate from PATH, or else the WebAssembly build that ships with us, which has fewer codecs. Where `input` is a
 * VRT that this made, `sourceFolder` is the folder of the file that it was made from.
 */
export async function translate(
  input: string,
  output: string,
  options: string[],
  settings = {},
  sourceFolder?: string,
): Promise<void> {
  try {
    await runGdal('gdal_translate', ['-q', ...options, input, output], settings);
  } catch (missing) {
    if (!(missing instanceof GdalMissing)) throw missing;
    const script = packageFile('dist', 'node', 'wasm-translate.js');
    await runGdal(process.execPath, [script, input, output, ...options], {
      GDAL_SETTINGS: JSON.stringify(settings),
      GDAL_SOURCE_FOLDER: sourceFolder,
      ELECTRON_RUN_AS_NODE: '1',
    }).catch((error: unknown) => {
      throw new InputError(
        `${messageOf(error)}. The built-in GDAL lacks JPEG 2000 and some other codecs`,
        INSTALL_GDAL,
        'unsupported-format',
      );
    });
  }
}
