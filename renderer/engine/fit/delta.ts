/**
 * A JSON value by how it differs from another. `SAME` stands for an equal value, a list for the deltas of its members
 * where both have the same keys, `{ is }` for another value, and any other string, number or boolean for itself.
 */
export type Delta = string | number | boolean | { is: unknown } | Delta[];

const SAME = 0;

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function haveSameKeys(one: object, other: object): boolean {
  if (Array.isArray(one) || Array.isArray(other))
    return Array.isArray(one) && Array.isArray(other) && one.length === other.length;
  const [keys, others] = [Object.keys(one), Object.keys(other)];
  return keys.length === others.length && keys.every((key, at) => key === others[at]);
}

export function deltaOf(value: unknown, base: unknown): Delta {
  if (value === base) return SAME;
  if (!isContainer(value)) return value === SAME || value === null ? { is: value } : (value as Delta);
  if (!isContainer(base) || !haveSameKeys(value, base)) return { is: value };
  const members = Object.values(base);
  const deltas = Object.values(value).map((member, at) => deltaOf(member, members[at]));
  return deltas.every((delta) => delta === SAME) ? SAME : deltas;
}

/** The value again. What it has in common with `base` is the same objects, so neither may be changed. */
export function valueOf(delta: Delta, base: unknown): unknown {
  if (delta === SAME) return base;
  if (!Array.isArray(delta)) return typeof delta === 'object' ? delta.is : delta;
  if (Array.isArray(base)) return base.map((member, at) => valueOf(delta[at], member));
  return Object.fromEntries(
    Object.entries(base as object).map(([key, member], at) => [key, valueOf(delta[at], member)]),
  );
}
