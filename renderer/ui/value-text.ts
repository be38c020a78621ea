/** A property's value on one line. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return value.map(shown).join(', ');
  if (value === undefined || value === null) return 'Nothing';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
