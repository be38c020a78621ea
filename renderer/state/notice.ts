import { causeInApp, fixInApp } from '../../shared/api/plain-words.ts';
import { adviceOf } from '../../shared/problem.ts';
import { refusedTexts } from '../ui/typed-text.ts';
import { isAbort, whileOpen } from './lifetime.ts';

/** `good` is for work that left nothing to do, and `plain` for news that is neither good nor bad. */
export type Tone = 'good' | 'plain' | 'warning' | 'error';

/** An error stays until it is dismissed. */
const SHOWN_MS: Record<Tone, number | undefined> = { good: 4000, plain: 4000, warning: 8000, error: undefined };

export const useNotice = whileOpen.store<{ title?: string; tone?: Tone; detail?: string }>(() => ({}));
export const dismiss = (): void => useNotice.setState({}, true);

export function announce(title: string, tone: Tone = 'good', detail?: string): void {
  const notice = { title, tone, detail };
  useNotice.setState(notice, true);
  if (SHOWN_MS[tone]) setTimeout(() => useNotice.getState() === notice && dismiss(), SHOWN_MS[tone]);
}

/** A warning that stays until it is dismissed, since nothing else on screen says it. */
export function warn(title: string, detail: string): void {
  useNotice.setState({ title, tone: 'warning', detail }, true);
}

/** Where a copy was kept, the notice names the place. */
export function announceSaved(
  what: string,
  { isMerged, keptIn }: { isMerged?: boolean; keptIn?: string },
  tone: Tone = 'good',
): void {
  const refused = refusedTexts().map(({ label }) => label);
  const title = [
    `Saved ${what}`,
    isMerged && 'with the changes made outside the app',
    refused.length > 0 && `without the text in ${new Intl.ListFormat('en-GB').format(refused)}`,
  ]
    .filter(Boolean)
    .join(', ');
  if (keptIn) warn(title, `A copy of what was not saved is in ${keptIn}`);
  else announce(title, refused.length > 0 ? 'warning' : tone);
}

/** Shows an error until it is dismissed. A request that was cancelled is none. */
export function complain(error: unknown): void {
  if (isAbort(error)) return;
  const advice = adviceOf(error);
  announce(causeInApp(advice), 'error', fixInApp(advice));
}

/** Starts a task whose failure has no better place to be shown. */
export function attempt(task: () => Promise<unknown>): void {
  task().catch(complain);
}
