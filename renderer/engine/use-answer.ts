import { useEffect, useState } from 'react';
import { adviceOf, type Advice } from '../../shared/problem.ts';
import { ask } from './client.ts';

export interface Answer<T> {
  /** The last answer, which stays while the next is awaited. */
  value?: T;
  error?: Advice;
  isWaiting: boolean;
}

/** Asks the engine again whenever the question changes and typing has paused. */
export function useAnswer<T>(route: string, question: object | undefined, pauseMs = 200): Answer<T> {
  const text = question && JSON.stringify(question);
  const [answered, setAnswered] = useState<{ text?: string; value?: T; error?: Advice }>({});
  useEffect(() => {
    if (!text) return undefined;
    const cancel = new AbortController();
    const timer = setTimeout(() => {
      ask<T>(route, JSON.parse(text) as object, cancel.signal).then(
        (value) => cancel.signal.aborted || setAnswered({ text, value }),
        (error: unknown) => cancel.signal.aborted || setAnswered({ text, error: adviceOf(error) }),
      );
    }, pauseMs);
    return () => {
      clearTimeout(timer);
      cancel.abort();
    };
  }, [route, text, pauseMs]);
  return text ? { ...answered, isWaiting: answered.text !== text } : { isWaiting: false };
}
