import type { ProblemDetails } from '../../shared/problem.ts';

const OTHER_END = new Map([
  ['start_datetime', 'end_datetime'],
  ['end_datetime', 'start_datetime'],
]);

/** Where `property` is one end of a range and its Item is refused for the other end, the name of that other end. */
export function wantedEndOf(property: string, { code, field }: ProblemDetails): string | undefined {
  const other = OTHER_END.get(property);
  return other && code === 'invalid-item' && field === `properties.${other}` ? other : undefined;
}
