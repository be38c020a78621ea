import * as z from 'zod';

type Shape = z.core.JSONSchema.JSONSchema;

/** Stands for the message of an issue that the schema has no words of its own for. */
const UNWORDED = '\0';

const isShape = (value: unknown): value is Shape => typeof value === 'object' && value !== null;
const either = (words: string[]): string => new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
/** zod bounds every integer by the safe ones, which is no news to a user. */
const stated = (bound: unknown): number | undefined =>
  typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;

function numberWords(shape: Shape): string {
  const [least, most] = [stated(shape.minimum), stated(shape.maximum)];
  const [above, below] = [stated(shape.exclusiveMinimum), stated(shape.exclusiveMaximum)];
  const range =
    least !== undefined && most !== undefined
      ? `from ${least} to ${most}`
      : [
          least !== undefined && `of ${least} or more`,
          above !== undefined && `above ${above}`,
          most !== undefined && `up to ${most}`,
          below !== undefined && `below ${below}`,
        ]
          .filter(Boolean)
          .join(' and ');
  const [low, high] = [least ?? above ?? 0, most ?? below];
  const example = high === undefined ? low + 2 : (low + high) / 2;
  return shape.type === 'integer'
    ? `a whole number${range && ` ${range}`}, like ${Math.floor(example)}`
    : `a number${range && ` ${range}`}, like ${high === undefined ? example + 0.5 : example}`;
}

/** What a schema takes, as the object of “write”. */
function wordsFor(shape: Shape): string {
  const choices = shape.anyOf ?? shape.oneOf;
  if (choices) return choices.map(wordsFor).join(', or ');
  if (shape.enum || shape.const !== undefined) return either((shape.enum ?? [shape.const]).map(String));
  if (shape.format === 'uri') return 'a whole URL, like https://example.org';
  switch (shape.type) {
    case 'integer':
    case 'number':
      return numberWords(shape);
    case 'boolean':
      return 'true or false';
    case 'string':
      if (shape.pattern) return `text that matches ${shape.pattern}`;
      return shape.maxLength ? `text of up to ${shape.maxLength} characters` : shape.minLength ? 'some text' : 'text';
    case 'array':
      return `a list${shape.minItems ? ` of ${shape.minItems}${shape.maxItems === shape.minItems ? '' : ' or more'}` : ''}${
        isShape(shape.items) && !Array.isArray(shape.items) && shape.items.type
          ? `, each entry ${wordsFor(shape.items)}`
          : ', like [a, b]'
      }`;
    case 'object':
      return `names with values, like ${shape.required?.[0] ?? 'name'}: value`;
    default:
      return 'another value';
  }
}

function shapeAt(shape: Shape, [step, ...rest]: PropertyKey[]): Shape {
  if (step === undefined) return shape;
  const inner = [shape, ...(shape.anyOf ?? shape.oneOf ?? [])]
    .map((each) =>
      typeof step === 'number'
        ? (each.prefixItems?.[step] ?? each.items)
        : (each.properties?.[String(step)] ?? each.additionalProperties),
    )
    .find(isShape);
  return inner ? shapeAt(inner, rest) : {};
}

/** A task's own schema may come from a zod that this one cannot describe. */
function shapeOf(schema: z.ZodType): Shape {
  try {
    return z.toJSONSchema(schema, { unrepresentable: 'any' });
  } catch {
    return {};
  }
}

/** The schema's own words on a value that has the type of one of a union's choices, and fails that choice's rule. */
function ownWordsIn(issue: z.core.$ZodIssue): string | undefined {
  if (issue.code !== 'invalid_union') return undefined;
  return issue.errors.flat().find(({ code, message }) => code === 'custom' && message !== UNWORDED)?.message;
}

export interface PlainIssue {
  path: PropertyKey[];
  /** In lower case, with no full stop. */
  message: string;
}

/** Checks a value, and words each fault for a user: by the schema's own message, or else by what it takes there. */
export function checkPlainly<T>(
  schema: z.ZodType<T>,
  value: unknown,
): { data: T; issues?: undefined } | { data?: undefined; issues: PlainIssue[] } {
  const result = schema.safeParse(value, { error: ({ input }) => (input === undefined ? 'it is missing' : UNWORDED) });
  if (result.success) return { data: result.data };
  const whole = shapeOf(schema);
  const wordsOf = (issue: z.core.$ZodIssue): string =>
    issue.message !== UNWORDED
      ? issue.message
      : issue.code === 'unrecognized_keys'
        ? `it has no setting named ${either(issue.keys)}`
        : issue.code === 'custom'
          ? 'this value is not allowed here'
          : (ownWordsIn(issue) ?? `write ${wordsFor(shapeAt(whole, issue.path))}`);
  return { issues: result.error.issues.map((issue) => ({ path: issue.path, message: wordsOf(issue) })) };
}
