const isNumber = (value: unknown): boolean => Number.isFinite(value);

function write(given: unknown, indent: string): string | undefined {
  if (typeof given !== 'object' || given === null) return JSON.stringify(given);
  if ('toJSON' in given && typeof given.toJSON === 'function') return write(given.toJSON(), indent);
  const inner = `${indent}  `;
  let body = '';
  if (Array.isArray(given)) {
    if (given.every(isNumber)) return `[${given.join(', ')}]`;
    for (const each of given) body += `${body && ','}${inner}${write(each, inner) ?? 'null'}`;
    return `[${body}${indent}]`;
  }
  for (const key in given) {
    const text = write((given as Record<string, unknown>)[key], inner);
    if (text !== undefined) body += `${body && ','}${inner}${JSON.stringify(key)}: ${text}`;
  }
  return body ? `{${body}${indent}}` : '{}';
}

/** Indented JSON in which each list of numbers, such as a position, keeps to one line. */
export function serialise(document: object): string {
  return `${write(document, '\n')}\n`;
}
