import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';

/** More rows than a product has assets, and few enough to draw again on each move of a slider. */
const STEP = 100;

interface Props<T> {
  all: T[];
  children(shown: T[]): ReactNode;
}

/** The start of a long list, such as the photos of a flight, with a button for more. */
export function FirstFew<T>({ all, children }: Props<T>): ReactNode {
  const [length, setLength] = useState(STEP);
  const left = all.length - length;
  return (
    <>
      {children(all.slice(0, length))}
      {left > 0 && (
        <Button variant="subtle" size="compact-xs" my="xs" fullWidth onClick={() => setLength(length * 2)}>
          Show more ({left.toLocaleString('en')} left)
        </Button>
      )}
    </>
  );
}
