import { create } from 'zustand';
import type { PickKind } from '../../shared/api/desktop.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { desktop } from '../engine/desktop.ts';
import { session } from '../engine/session.ts';
import { whileOpen } from './lifetime.ts';

export interface Question {
  kind: PickKind | 'bucket';
  start: Store;
  /** The file name to offer when saving. */
  name?: string;
  /** Why the user is asked, where that is not plain. */
  reason?: string;
  answer(store?: Store): void;
}

export const usePicker = create<{ question?: Question }>(() => ({}));
whileOpen.onEnd(() => usePicker.getState().question?.answer());

interface Hints extends Pick<Question, 'name' | 'reason'> {
  /** A file in whose folder to start. */
  near?: string;
  start?: Store;
}

/** Asks for a place: with the system's dialog where there is one and the place is local, else with ours. */
export async function pickLocation(
  kind: Question['kind'],
  { near, start: given, ...hints }: Hints = {},
): Promise<Store | undefined> {
  const { folder, separator } = await session;
  const start = given ?? { uri: kind === 'bucket' ? '' : (near?.replace(/[\\/][^\\/]*$/, '') ?? folder) };
  if (desktop && kind !== 'bucket' && !isUrl(start.uri)) {
    const uri = await desktop.pick(kind, hints.name ? start.uri + separator + hints.name : start.uri);
    return uri ? { uri } : undefined;
  }
  return new Promise<Store | undefined>((answer) =>
    usePicker.setState({ question: { kind, start, answer, ...hints } }),
  ).finally(() => usePicker.setState({ question: undefined }));
}
