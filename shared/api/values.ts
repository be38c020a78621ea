/** What the server says when a value is pointed at. */
import type { Advice } from '../problem.ts';

/** Somewhere that an Item's values can be taken from. */
export interface ValueSource {
  label: string;
  kind: 'file' | 'name' | 'tag' | 'column';
  key?: string;
  tree?: unknown;
  error?: Advice;
}

/** What one Item holds with an expression, or why it cannot be made with it. */
export interface Trial {
  id: string;
  value?: unknown;
  /** What the expression gives, where the Item holds another value. */
  outranked?: unknown;
  error?: Advice;
}
