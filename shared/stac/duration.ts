/** ISO 8601, like PT2H or PT1H15M. */
export function isoDuration(seconds: number): string {
  const size = Math.abs(seconds);
  const parts = [
    [Math.floor(size / 3600), 'H'],
    [Math.floor(size / 60) % 60, 'M'],
    [size % 60, 'S'],
  ].filter(([amount]) => amount);
  return `${seconds < 0 ? '-' : ''}PT${parts.flat().join('') || '0H'}`;
}
