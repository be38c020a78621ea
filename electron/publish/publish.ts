import { InputError } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { catalogReader, openContents } from '../edit/contents.ts';
import { Api } from './api.ts';
import type { PublishResult } from './tally.ts';
import type { AttendedOptions, Opener, PublishOptions } from './options.ts';
import { Publication } from './publication.ts';

export function openerOf(catalog: Store): Opener {
  return async (onProblem) => {
    const reader = catalogReader(catalog);
    return { reader, contents: await openContents(reader, onProblem) };
  };
}

function publicationFor(options: AttendedOptions): Publication {
  const { waitSeconds = 0 } = options;
  if (!(Number.isFinite(waitSeconds) && waitSeconds >= 0))
    throw new InputError(
      'the time to wait for queued changes is no number of seconds',
      'Give one, like --wait 300.',
      'invalid-option',
    );
  // Where an option's two spellings disagree, the one that changes less is followed.
  const dryRun = options.dryRun || options.isDryRun;
  const prune = (options.prune ?? options.prunes) && options.prunes !== false;
  return new Publication(new Api(options.api, options.signal, options.token), { ...options, dryRun, prune });
}

/**
 * Brings a STAC API to a catalog's state, which it is confirmed to hold if the summary has no `errors`. It keeps no state of
 * its own, so a run that was killed is simply run again.
 *
 * @example
 * import { publish } from 'stacsmith';
 *
 * const api = process.env.STAC_API_URL ?? 'http://localhost:8080';
 * const { items, errors } = await publish('catalog', { api, prune: true, dryRun: true });
 * console.log(items.created, errors); // 2 0
 */
export async function publish(catalog: string | Store, options: PublishOptions): Promise<PublishResult> {
  const publication = publicationFor(options);
  await publication.run(openerOf(typeof catalog === 'string' ? { uri: catalog } : catalog));
  return publication.tally.summary;
}

/** As `publish`, but a run that its signal stops still gives the counts of what it has sent. */
export async function publishAttended(open: Opener, options: AttendedOptions): Promise<PublishResult> {
  const publication = publicationFor(options);
  try {
    await publication.run(open);
    return publication.tally.summary;
  } catch (error) {
    if (options.signal?.aborted) return publication.tally.stopped();
    throw error;
  }
}
