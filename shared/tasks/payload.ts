import { InputError } from '../problem.ts';
import { isObject, type StacDocument } from '../stac/document.ts';
import { parseJson } from '../text.ts';
import { checkPlainly } from '../values/plain-issue.ts';
import { processSchema, type Process } from './process.ts';

/** stac-task's input and output. Fields that we do not know pass through. */
export interface Payload {
  [field: string]: unknown;
  features?: StacDocument[];
  process?: unknown;
}

const MARK = '\u0001';

function inWrittenOrder(value: unknown, marked: unknown): unknown {
  if (Array.isArray(value)) return value.map((each, i) => inWrittenOrder(each, (marked as unknown[])[i]));
  if (!isObject(value) || !isObject(marked)) return value;
  const keys = Object.keys(marked).map((key) => key.slice(MARK.length));
  const copy = Object.fromEntries(keys.map((key) => [key, inWrittenOrder(value[key], marked[MARK + key])]));
  return String(keys) === String(Object.keys(copy))
    ? copy
    : new Proxy(copy, { ownKeys: () => [...new Set([...keys, ...Reflect.ownKeys(copy)])] });
}

/**
 * Parses a payload. Within `process`, keys keep their written order, though JavaScript would put one like "2024" first.
 */
export function parsePayload(text: string): Payload {
  const payload = parseJson(text);
  if (!isObject(payload))
    throw new InputError(
      'it is not a payload',
      'A payload is a JSON object with features and process.',
      'invalid-payload',
    );
  if (payload.process === undefined) return payload;
  const marked = JSON.parse(
    text.replace(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g, (whole, key: string, colon?: string) =>
      colon ? `"\\u0001${key}":` : whole,
    ),
  ) as Payload;
  return { ...payload, process: inWrittenOrder(payload.process, marked[`${MARK}process`]) };
}

/** The step that is due: the first of a list, or the object that older payloads have in its place. */
export function processOf({ process, features = [] }: Payload): Process {
  const due: unknown = (Array.isArray(process) ? process[0] : process) ?? {};
  const { issues = [] } = checkPlainly(processSchema, due);
  const faults = issues.map(
    ({ path, message }) => `${[Array.isArray(process) ? 'process[0]' : 'process', ...path].join('.')}: ${message}`,
  );
  if (!Array.isArray(features)) faults.push('features: write a list of Items');
  else features.forEach((item, i) => isObject(item) || faults.push(`features[${i}]: write an Item`));
  if (faults.length > 0)
    throw new InputError(`it is not a valid payload: ${faults.join('; ')}`, 'Correct it.', 'invalid-payload');
  return due as Process;
}

export function withProcess(payload: Payload, due: Process): Payload {
  const { process = [] } = payload;
  return { ...payload, process: Array.isArray(process) ? [due, ...process.slice(1)] : due };
}
