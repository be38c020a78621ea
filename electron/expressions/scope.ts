import { assertShallow, LIMITS } from '../../shared/limits.ts';
import { InputError, type ProblemDetails } from '../../shared/problem.ts';
import { placeOf } from '../../shared/recipe/expressions.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { asInputError, compile } from './compile.ts';
import { asText } from './functions.ts';

/** The functions that read an Item's files, by name. */
export type Readers = Record<string, (...given: string[]) => Promise<unknown>>;

/** Where an expression is written, and what it gives a value to. */
export type Target = Pick<ProblemDetails, 'setting' | 'field' | 'asset'>;

/** A failed expression, whose message already says where it is written. */
export class ExpressionFault extends InputError {}

/** Stops an expression until a file has been read, so that waiting for a store never counts against its time. */
class Unread {
  constructor(readonly reading: Promise<unknown>) {}
}

function plain(value: unknown): unknown {
  if (typeof value === 'string' && value.length <= LIMITS.expressionLength) return value;
  let size = 0;
  assertShallow(value);
  const text = JSON.stringify(value, (_, each: unknown) => {
    if (typeof each === 'function' || (each as { _jsonata_lambda?: true } | null)?._jsonata_lambda)
      throw new InputError(
        'it gives a function',
        'Call the function, with its arguments in brackets.',
        'expression-failed',
      );
    if (typeof each === 'number' && !Number.isFinite(each))
      throw new InputError(`it gives ${each}`, 'Check for a division by zero.', 'expression-failed');
    size += typeof each === 'string' ? each.length : 1;
    if (size > LIMITS.expressionLength)
      throw new InputError(
        `its result is over the limit of ${LIMITS.expressionLength.toLocaleString('en')} characters`,
        'Choose a part of it.',
        'over-limit',
      );
    return Array.isArray(each) ? each : asText(each);
  });
  return text === undefined ? undefined : JSON.parse(text);
}

/** Works out the expressions of one Item. */
export class Scope {
  private readonly values = new Map<string, unknown>();
  private readonly underWay = new Set<string>();
  private readonly answers = new Map<string, unknown>();
  private readonly bindings: Record<string, unknown> = {};

  /** `input` is what a path like `name.tile` starts from. */
  constructor(
    private readonly recipe: ItemRecipe,
    public input: Record<string, unknown>,
    readers: Readers,
  ) {
    for (const [name, read] of Object.entries(readers))
      this.bindings[name] = (...given: unknown[]): unknown => {
        const texts = given.filter((each) => each !== undefined).map(String);
        const key = `${name} ${texts.join('\n')}`;
        if (this.answers.has(key)) return this.answers.get(key);
        throw new Unread(read(...texts).then((answer) => this.answers.set(key, answer)));
      };
  }

  /** Undefined where it finds nothing, and null where that is meant. A template with text gives all of it or nothing. */
  async evaluate(subject: string, text: string, input = this.input, target?: Target): Promise<unknown> {
    try {
      const result = plain(await this.raw(text, input));
      return result === undefined && compile(text).isOptional ? null : result;
    } catch (error) {
      throw this.faultOf(subject, text, error, target);
    }
  }

  /** Without a `target`, the subject is a key of the recipe's `item`, such as `geometry`. */
  faultOf(subject: string, text: string, error: unknown, target: Target = { setting: `item.${subject}` }): InputError {
    if (error instanceof ExpressionFault) return error;
    const { message, fix, details } = asInputError(error);
    return new ExpressionFault(`${placeOf(this.recipe, text)}${subject}: ${message}`, fix, { ...details, ...target });
  }

  private async raw(text: string, input: object): Promise<unknown> {
    const { pieces, variables } = compile(text);
    const bindings = { ...this.bindings };
    for (const name of variables)
      if (Object.hasOwn(this.recipe.values ?? {}, name)) bindings[name] = await this.value(name);
    for (;;) {
      try {
        const results: unknown[] = [];
        for (const piece of pieces)
          results.push(typeof piece === 'string' ? piece : await piece.evaluate(input, bindings));
        if (results.length === 1) return results[0];
        const gap = results.findIndex((result) => result === undefined || result === null);
        return gap >= 0
          ? results[gap]
          : results
              .map(plain)
              .map((each) => (typeof each === 'object' ? JSON.stringify(each) : each))
              .join('');
      } catch (error) {
        if (!(error instanceof Unread)) throw error;
        await error.reading;
      }
    }
  }

  private async value(name: string): Promise<unknown> {
    const text = this.recipe.values![name];
    if (typeof text !== 'string') return text;
    if (this.values.has(name)) return this.values.get(name);
    try {
      if (this.underWay.has(name))
        throw new InputError('it needs its own value', 'Work it out from other values.', 'expression-failed');
      this.underWay.add(name);
      return this.values.set(name, await this.raw(text, this.input)).get(name);
    } catch (error) {
      throw this.faultOf(`$${name}`, text, error, { setting: `item.values.${name}` });
    } finally {
      this.underWay.delete(name);
    }
  }
}
