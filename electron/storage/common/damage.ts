import { InputError } from '../../../shared/problem.ts';

/** For a file that is shown to be damaged, such as one that is shorter than its header says. */
export const damaged = (sign: string): InputError =>
  new InputError(`it is damaged or cut short: ${sign}`, 'Copy or download it again.', 'damaged-file');

/** A stopped download may leave zeros in place of what it had yet to fetch. */
export const isZeros = (bytes: Uint8Array): boolean => !bytes.some(Boolean);
