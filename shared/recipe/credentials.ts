import { isObject } from '../stac/document.ts';

/** Text that may quote URLs, without their queries and passwords. */
export function withoutSecrets(text: string): string {
  return text.replace(
    /(\b(?:https?|blob|rediss?):\/\/)(?:(?:[^\s/@]|(?<=\{\{) | (?=\}\}))*@)?([^\s?]*)(?:\?\S*)?/g,
    '$1$2',
  );
}

/** A replacer for `JSON.stringify`. What is typed out as a credential is left out. One that names a secret stays. */
export function withoutCredentials(this: unknown, key: string, value: unknown): unknown {
  if (typeof value !== 'string' || value.includes('${{')) return value;
  if ((key === 'token' || key === 'account_key') && isObject(this) && 'uri' in this) return undefined;
  return key === 'uri' || key === 'queue' ? withoutSecrets(value) : value;
}
