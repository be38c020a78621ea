import { InputError } from '../../shared/problem.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';

export const SET_CREDENTIALS = 'Set STACSMITH_API_TOKEN, or STACSMITH_API_HEADER as “Name: value”, in the environment.';

/** A shorter value in a query, such as that of `f=json`, is hidden only beside its name, since it is a common word too. */
const SHORTEST_SECRET = 6;

/** A token that is `given` outranks the environment's, and an Authorization header there. */
function credentialsIn(env: NodeJS.ProcessEnv, given?: string): Record<string, string> {
  const token = given?.trim().replace(/^Bearer\s+/i, '') || env.STACSMITH_API_TOKEN;
  const lines = env.STACSMITH_API_HEADER ?? '';
  const headers = lines
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => /^\s*([\w-]+)\s*:\s*([ -~]*?)\s*$/.exec(line)?.slice(1));
  if (!headers.every(Boolean) || /[^ -~]/.test(token?.trim() ?? ''))
    throw new InputError('the API’s credentials cannot be sent as a header', SET_CREDENTIALS, 'invalid-option');
  return Object.fromEntries([
    ...(token ? [['Authorization', `Bearer ${token.trim()}`]] : []),
    ...(headers as string[][]).filter(([name]) => !given?.trim() || name.toLowerCase() !== 'authorization'),
  ]);
}

const entryOf = (pair: string): [name: string, value: string] => [...new URLSearchParams(`&${pair}`)][0];

/**
 * Throws for an id that would make a URL name something else, as `items/..` names the Collection. No escaping helps, since
 * `%2E` counts as a dot, and many servers and proxies take `%2F` for a slash.
 */
export function assertAddressable(id: string, fix = 'Give it another id.'): void {
  if (id.split(/[/\\]/).some((part) => /^(\.|%2e){0,2}$/i.test(part)) || /\p{Surrogate}/u.test(id))
    throw new InputError(`the id “${id}” cannot be part of a URL, so nothing is sent for it`, fix, 'invalid-id');
}

/** Where a STAC API is, and what is sent there alone: its credentials, and the query of its address. */
export class Address {
  /** Ends with a slash, and has no query. */
  readonly base: URL;
  private readonly credentials: Record<string, string>;
  /** Each `name=value` as it was typed, since a signature may not survive being spelt again. */
  private readonly query: string[];
  private readonly secrets: string[];

  constructor(url: string, token?: string) {
    this.credentials = credentialsIn(process.env, token);
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new InputError(
        `${withoutSecrets(url).split('?')[0]} is not a web address`,
        'Give the API’s landing page, like https://example.org/stac.',
        'invalid-option',
      );
    const { origin, pathname, search, username, password } = new URL(url);
    if (username || password)
      throw new InputError('the API’s address has a password', SET_CREDENTIALS, 'exposed-secret');
    this.base = new URL(origin + pathname.replace(/\/*$/, '/'));
    this.query = search.slice(1).split('&').filter(Boolean);
    this.secrets = [
      ...Object.values(this.credentials).flatMap((value) => [value, value.replace(/^\w+ /, '')]),
      ...this.query.flatMap((pair) => {
        const [name, value] = entryOf(pair);
        if (name === 'api-version') return [];
        const spellings = [value, encodeURIComponent(value), pair.slice(pair.indexOf('=') + 1)];
        return value.length < SHORTEST_SECRET ? [pair] : spellings;
      }),
    ]
      .filter(Boolean)
      .toSorted((a, b) => b.length - a.length);
  }

  /** Every URL that holds an id is made here, so none can hold an unsafe one. */
  urlOf(...parts: string[]): URL {
    for (const part of parts) assertAddressable(part);
    return new URL(parts.map(encodeURIComponent).join('/'), this.base);
  }

  isOwn(url: URL): boolean {
    return url.origin === this.base.origin;
  }

  headersFor(url: URL): Record<string, string> {
    return this.isOwn(url) ? this.credentials : {};
  }

  /** A parameter that the URL has already, as a `next` link may, is left as it is. */
  withQuery(url: URL): URL {
    const lacking = this.isOwn(url) ? this.query.filter((pair) => !url.searchParams.has(entryOf(pair)[0])) : [];
    const whole = new URL(url);
    whole.search = [url.search.slice(1), ...lacking].filter(Boolean).join('&');
    return whole;
  }

  /** Text that is safe to print. A server may quote what it was sent. */
  plain(text: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '…'), withoutSecrets(text));
  }
}
