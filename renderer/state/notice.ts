import { causeInApp, fixInApp } from '../../shared/api/plain-words.ts';
import { adviceOf } from '../../shared/problem.ts';
import { refusedTexts } from '../ui/typed-text.ts';
import { isAbort, whileOpen } from './lifetime.ts';

const GOOD_NEWS_MS = 4000;

export const useNotice = whileOpen.store<{ title?: string; fix?: string; detail?: string }>(() => ({}));
export const dismiss = (): void => useNotice.setState({}, true);

export function announce(title: string): void {
  const notice = { title };
  useNotice.setState(notice, true);
  setTimeout(() => useNotice.getState() === notice && dismiss(), GOOD_NEWS_MS);
}

/** Where a copy was kept, the notice names the place and stays until it is dismissed. */
export function announceSaved(what: string, { isMerged, keptIn }: { isMerged?: boolean; keptIn?: string }): void {
  const refused = refusedTexts().map(({ label }) => label);
  const title = [
    `Saved ${what}`,
    isMerged && 'with the changes made outside the app',
    refused.length > 0 && `without the text in ${new Intl.ListFormat('en-GB').format(refused)}`,
  ]
    .filter(Boolean)
    .join(', ');
  if (keptIn) useNotice.setState({ title, detail: `A copy of what was not saved is in ${keptIn}` }, true);
  else announce(title);
}

/** Shows an error until it is dismissed. A request that was cancelled is none. */
export function complain(error: unknown): void {
  if (isAbort(error)) return;
  const advice = adviceOf(error);
  useNotice.setState({ title: causeInApp(advice), fix: fixInApp(advice) }, true);
}

/** Starts a task whose failure has no better place to be shown. */
export function attempt(task: () => Promise<unknown>): void {
  task().catch(complain);
}
