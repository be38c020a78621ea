import { InputError } from '../../../shared/problem.ts';
import { withoutSecrets } from '../../../shared/recipe/credentials.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';

export { withoutSecrets };

const REFERENCE = /\$\{\{\s*secrets\.([\w.-]+)\s*\}\}/g;

/** `my-token` is looked for as written, then as `MY_TOKEN`. */
export function revealed(template: string | undefined): string | undefined {
  return template?.replace(REFERENCE, (_, name: string) => {
    const variable = name.toUpperCase().replace(/\W/g, '_');
    const value = process.env[name] ?? process.env[variable];
    if (value === undefined)
      throw new InputError(
        `the secret “${name}” is not set`,
        `Set the environment variable ${variable}.`,
        'missing-secret',
      );
    return value;
  });
}

export function assertNoSecrets(store: Store, keeper = 'a recipe'): void {
  const isSpelledOut = [store.token, store.account_key].some((value) => value?.replace(REFERENCE, '').trim());
  if (
    isSpelledOut ||
    /^\w+:\/\/[^/]*@|^(https?|blob):.*\?/.test(store.uri.replace(/:\$\{\{.*?\}\}@|\$\{\{.*?\}\}/g, ''))
  ) {
    throw new InputError(
      `${withoutSecrets(store.uri)} has a token or key written out, and ${keeper} never stores one`,
      'Put it in an environment variable, and enter ${{ secrets.NAME }} in its place.',
      'exposed-secret',
    );
  }
}
