import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { isProposed, rankOf } from '../../shared/recipe/precedence.ts';

/** What one setting of a recipe says of one property. */
export interface Statement {
  /** A key path under `item`, such as `table` or `computed.gsd`. */
  setting: string;
  value: unknown;
}

const RANGE = ['start_datetime', 'end_datetime'];

/** All that a recipe's settings say of one Item's properties, and which statement holds for each. */
export class Statements {
  /** By property, in rising precedence. The recipe's constants are here only where they had to be read. */
  private readonly made = new Map<string, Statement[]>();

  constructor(private readonly recipe: ItemRecipe) {}

  add(property: string, setting: string, value: unknown): void {
    this.made.set(property, [...(this.made.get(property) ?? []), { setting, value }]);
  }

  /** A property's statements in rising precedence, with the recipe's constant among them. */
  of(property: string): Statement[] {
    const { recipe } = this;
    const made = this.made.get(property) ?? [];
    const setting = `properties.${property}`;
    const isLacking =
      Object.hasOwn(recipe.properties ?? {}, property) && !made.some((each) => each.setting === setting);
    return [...(isLacking ? [{ setting, value: recipe.properties![property] }] : []), ...made].sort(
      (a, b) => rankOf(recipe, a.setting) - rankOf(recipe, b.setting),
    );
  }

  /** True when a setting need not be worked out, since the property has its value from a higher one. */
  outranks(property: string, setting: string): boolean {
    const leader = this.of(property).at(-1);
    return leader !== undefined && rankOf(this.recipe, leader.setting) > rankOf(this.recipe, setting);
  }

  /**
   * The value that holds for each property, less the constants that stand in the recipe as they will be written. The
   * app applies those as they are typed, with no file read again.
   */
  values(): Record<string, unknown> {
    return Object.fromEntries(
      [...this.made].flatMap(([property, made]) => {
        const leader = this.of(property).at(-1)!;
        return made.includes(leader) ? [[property, leader.value]] : [];
      }),
    );
  }

  /**
   * The proposed times that give way because the user's own contradict them: a range that the user's `datetime` is not
   * in, or a `datetime` outside the user's range.
   */
  contradicted(): string[] {
    const [moment, start, end] = ['datetime', ...RANGE].map((property) => this.of(property).at(-1));
    if (!moment?.value || !start || !end) return [];
    const [at, from, until] = [moment, start, end].map(({ value }) => Date.parse(String(value)));
    const isOwn = ({ setting }: Statement): boolean => !isProposed(this.recipe, setting);
    if (!(at < from || at > until) || isOwn(moment) === (isOwn(start) || isOwn(end))) return [];
    return isOwn(moment) ? RANGE : ['datetime'];
  }
}
