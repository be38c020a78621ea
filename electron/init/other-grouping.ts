export const otherGroupingOf = (_: string[][]): string | undefined => undefined;
