import type { ReactNode } from 'react';

const TAIL = 15;

/** One line that gives way in its middle, since the names of scenes often differ only at their end. */
export function Shortened({ text }: { text: string }): ReactNode {
  const letters = [...text];
  return (
    <span className="shortened" title={text}>
      {letters.length > TAIL && <span>{letters.slice(0, -TAIL).join('')}</span>}
      {letters.slice(-TAIL).join('')}
    </span>
  );
}
