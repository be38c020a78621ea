import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { assertConsent, type Consent } from '../../shared/tasks/consent.ts';
import type { Step } from '../../shared/tasks/process.ts';

/** A CRS that cannot be read would fail every file alike, so it stops the run before any is opened. */
export async function checkOptions({ crs, dst_crs: destination }: FootprintOptions = {}): Promise<void> {
  for (const text of [crs, destination]) if (text) (await import('../../shared/crs/parse.ts')).parseCrs(text);
}

export async function checkTasks(steps: Step[] | undefined, consent: Consent | undefined): Promise<void> {
  assertConsent(steps, consent);
  if (steps?.length) await (await import('../tasks/in-build.ts')).checkSteps(steps);
}
