import type { Claim, ExplainedFields, Origin } from '../../shared/explain/explanation.ts';
import { isSame } from '../../shared/merge/align.ts';

const isDefault = ({ origins: [origin] }: Claim): boolean => origin?.kind === 'default';

/** True for the date that a name gives with no recipe, where a setting reads the same date from that name. */
const isRepeat = (claim: Claim, claims: Claim[]): boolean =>
  !claim.setting &&
  claims.some(
    ({ setting, value, origins }) =>
      setting && isSame(value, claim.value) && [origins, claim.origins].every(([first]) => first?.kind === 'file-name'),
  );

/** An edit is a merge patch, so its claim is the field as it stands with the patch applied. */
export const editClaim = (value: unknown = null): Claim => ({
  value,
  origins: [],
  setting: 'item.edits',
  author: 'edit',
});

/** The values that are offered for some fields. A later claim outranks an earlier. */
export class Claims {
  private readonly byField = new Map<string, Claim[]>();

  add(field: string, claim: Claim): void {
    if (claim.value !== undefined) this.byField.set(field, [...(this.byField.get(field) ?? []), claim]);
  }

  /**
   * Each of the values that were really made, with the claim that gave it. Values are never taken from the claims, so
   * an explanation cannot differ from its Item. `otherwise` is the origin of a value that nothing claims.
   */
  explain(made: Record<string, unknown>, otherwise: Origin): ExplainedFields {
    const removed = [...this.byField].filter(([, claims]) => claims.length > 1 && claims.at(-1)!.value === null);
    const fields = [...new Set([...Object.keys(made), ...removed.map(([field]) => field)])];
    return Object.fromEntries(
      fields.flatMap((field) => {
        const value = made[field] === undefined ? null : made[field];
        const claims = this.byField.get(field) ?? [];
        const holder = claims.findLast((claim) => isSame(claim.value, value));
        if (!holder && made[field] === undefined) return [];
        const outranked = claims
          .filter((claim) => claim.value !== null && !isSame(claim.value, value) && !isDefault(claim))
          .filter((claim) => !isRepeat(claim, claims))
          .reverse();
        return [[field, { value, origins: [otherwise], ...holder, outranked }]];
      }),
    );
  }
}
