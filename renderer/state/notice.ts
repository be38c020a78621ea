import { create } from 'zustand';
import { inPlainWords } from '../../shared/api/plain-words.ts';
import { sentence } from '../../shared/format.ts';
import { adviceOf } from '../../shared/problem.ts';

const GOOD_NEWS_MS = 4000;

export const useNotice = create<{ title?: string; fix?: string }>(() => ({}));
export const dismiss = (): void => useNotice.setState({}, true);

export function announce(title: string): void {
  useNotice.setState({ title }, true);
  setTimeout(() => useNotice.getState().title === title && dismiss(), GOOD_NEWS_MS);
}

/** Shows an error until it is dismissed. */
export function complain(error: unknown): void {
  const { cause, fix } = adviceOf(error);
  useNotice.setState({ title: sentence(inPlainWords(cause)), fix: inPlainWords(fix) });
}

/** Starts a task whose failure has no better place to be shown. */
export function attempt(task: () => Promise<unknown>): void {
  task().catch(complain);
}
