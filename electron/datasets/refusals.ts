import { InputError, messageOf } from '../../shared/problem.ts';
import { damaged } from '../storage/common/damage.ts';

export { damaged };

/** How libraries say that they lack a feature, and that bytes are missing or wrong. */
const LACKS_FEATURE =
  /unsupported|not (yet )?(supported|implemented)|(unknown|unrecogni[sz]ed) (codec|compressor|filter)|filter .*not (registered|available)/i;
const LACKS_BYTES =
  /truncated|unexpected (end|EOF)|premature end|checksum|data check|corrupt|disk image is malformed|footer != PAR1/i;

export const zeroedHeader = (): InputError =>
  damaged('it has zeros in place of its header, as after a stopped download');

/** A library fails at damage and at a feature that it lacks alike. Unless its `complaint` tells which, neither do we. */
export function refusalOf(complaint: string): InputError {
  if (LACKS_FEATURE.test(complaint))
    return new InputError(
      `it uses a feature that cannot be read (${complaint})`,
      'Convert it to a more common form of its format, or filter it out.',
      'unsupported-format',
    );
  if (LACKS_BYTES.test(complaint)) return damaged(complaint);
  return new InputError(
    `it is either damaged or cut short, or uses a feature that cannot be read (${complaint})`,
    'If another program reads all of it, convert it with that program. If not, copy or download it again.',
    'damaged-file',
  );
}

/** For a library that throws errors of its own at what it cannot read. */
export function orDamaged<T>(read: () => Promise<T>): Promise<T> {
  return read().catch((error: unknown) =>
    Promise.reject(error instanceof InputError ? error : refusalOf(messageOf(error))),
  );
}
