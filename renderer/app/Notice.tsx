import { Notification } from '@mantine/core';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { sentence } from '../../shared/format.ts';
import { adviceOf } from '../../shared/problem.ts';

const GOOD_NEWS_MS = 4000;

const useNotice = create<{ title?: string; fix?: string }>(() => ({}));
const dismiss = (): void => useNotice.setState({}, true);

export function announce(title: string): void {
  useNotice.setState({ title }, true);
  setTimeout(() => useNotice.getState().title === title && dismiss(), GOOD_NEWS_MS);
}

/** Shows an error until it is dismissed. */
export function complain(error: unknown): void {
  const { cause, fix } = adviceOf(error);
  useNotice.setState({ title: sentence(cause), fix });
}

/** Starts a task whose failure has no better place to be shown. */
export function attempt(task: () => Promise<unknown>): void {
  task().catch(complain);
}

export function Notice(): ReactNode {
  const { title, fix } = useNotice();
  if (!title) return null;
  return (
    <Notification
      className="notice"
      role={fix ? 'alert' : 'status'}
      color={fix ? 'red' : 'teal'}
      title={title}
      styles={{ title: { whiteSpace: 'pre-line' } }}
      onClose={dismiss}
      closeButtonProps={{ 'aria-label': 'Dismiss' }}
      withBorder
    >
      {fix}
    </Notification>
  );
}
