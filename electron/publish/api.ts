import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../shared/problem.ts';
import type { StacDocument, StacLink } from '../../shared/stac/document.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';

export interface Answer {
  status: number;
  isOk: boolean;
  text: string;
}

type Page = { features?: StacDocument[]; links?: StacLink[] };

const TRIES = 6;
const FIRST_WAIT_MS = 200;
const LONGEST_WAIT_MS = 300_000;
const TIMEOUT_MS = 300_000;
const MAX_REDIRECTS = 5;
const PAGE_LENGTH = 1000;
const BUSY = new Set([408, 429, 502, 503, 504]);
const SET_CREDENTIALS = 'Set STACSMITH_API_TOKEN, or STACSMITH_API_HEADER as “Name: value”, in the environment.';

function credentialsIn({
  STACSMITH_API_TOKEN: token,
  STACSMITH_API_HEADER: lines = '',
}: NodeJS.ProcessEnv): Record<string, string> {
  const headers = lines
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => /^\s*([\w-]+)\s*:\s*([ -~]*?)\s*$/.exec(line)?.slice(1));
  if (!headers.every(Boolean) || /[^ -~]/.test(token?.trim() ?? ''))
    throw new InputError('the API’s credentials cannot be sent as a header', SET_CREDENTIALS);
  return Object.fromEntries([
    ...(token ? [['Authorization', `Bearer ${token.trim()}`]] : []),
    ...(headers as string[][]),
  ]);
}

/** Retry-After is seconds or a date. */
function waitFor(response: Response | undefined, tried: number): number {
  const asked = response?.headers.get('retry-after') ?? '';
  const wanted = /^[\d.]+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now();
  return Math.min(LONGEST_WAIT_MS, Math.max(wanted || 0, FIRST_WAIT_MS * 2 ** (tried - 1)));
}

/** One STAC API. Credentials go to its own scheme, host and port, and nowhere that it redirects or links to. */
export class Api {
  readonly base: URL;
  private readonly credentials = credentialsIn(process.env);

  constructor(
    url: string,
    private readonly signal?: AbortSignal,
  ) {
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new InputError(
        `${withoutSecrets(url)} is not a web address`,
        'Give the API’s landing page, like https://example.org/stac.',
      );
    this.base = new URL(url.replace(/\/*$/, '/'));
    if (this.base.password || this.base.username || this.base.search)
      throw new InputError('the API’s address has a password or a query', SET_CREDENTIALS);
  }

  urlOf(...parts: string[]): URL {
    return new URL(parts.map(encodeURIComponent).join('/'), this.base);
  }

  /** Throws for what would fail every other request too. Any other answer is the caller's to judge. */
  async ask(method: string, url: URL, body?: string): Promise<Answer> {
    for (let tried = 1; ; tried++) {
      let response: Response | undefined;
      try {
        response = await this.follow(method, url, body);
        const [{ status, ok: isOk }, text] = [response, await response.text()];
        if (status === 401 || (status === 403 && method === 'GET'))
          throw new InputError(`${this.base.href} refuses access (${status})`, SET_CREDENTIALS);
        if (!BUSY.has(status)) return { status, isOk, text };
        throw new Error(`it answers ${status}`);
      } catch (error) {
        this.signal?.throwIfAborted();
        if (error instanceof InputError) throw error;
        if (tried === TRIES)
          throw new InputError(
            `${this.base.href} cannot be reached (${this.plain(messageOf((error as Error).cause ?? error))})`,
            'Check the address, and run again. What was sent is not sent twice.',
          );
      }
      await sleep(waitFor(response, tried), undefined, { signal: this.signal });
    }
  }

  /** Undefined for a 404. */
  async read<T = StacDocument>(url: URL, method = 'GET', body?: string): Promise<T | undefined> {
    const answer = await this.ask(method, url, body);
    if (answer.status === 404) return undefined;
    if (answer.isOk && /^\s*\{/.test(answer.text)) return JSON.parse(answer.text) as T;
    throw new InputError(
      `${withoutSecrets(url.href)} ${answer.isOk ? 'gives no JSON' : `answers ${this.causeOf(answer)}`}`,
      'Check that the address is that of a STAC API, and run again.',
    );
  }

  async *itemsIn(collection: string): AsyncGenerator<StacDocument> {
    let [url, method, body]: [URL, string, object?] = [this.urlOf('collections', collection, 'items'), 'GET'];
    url.search = `limit=${PAGE_LENGTH}`;
    for (const seen = new Set<string>(); ;) {
      const page: Page | undefined = await this.read<Page>(url, method, body && JSON.stringify(body)).catch(
        (error: unknown) =>
          // A server may refuse so long a page.
          seen.size === 0 ? this.read<Page>(this.urlOf('collections', collection, 'items')) : Promise.reject(error),
      );
      yield* page?.features ?? [];
      const next: StacLink | undefined = page?.links?.find(({ rel }) => rel === 'next');
      if (!next) return;
      if (seen.has(JSON.stringify(next)))
        throw new InputError(`the pages of ${collection} run in a circle`, 'Report it to those who run the API.');
      seen.add(JSON.stringify(next));
      [url, method] = [new URL(next.href, url), next.method === 'POST' ? 'POST' : 'GET'];
      body = method === 'POST' ? { ...(next.merge ? body : {}), ...(next.body as object) } : undefined;
    }
  }

  causeOf({ status, text }: Answer): string {
    const told = /"(?:description|detail|msg|message)"\s*:\s*"((?:[^"\\]|\\.)*)"/.exec(text)?.[1] ?? text;
    return `${status}${told.trim() && `: ${this.plain(told).replace(/\s+/g, ' ').trim().slice(0, 300)}`}`;
  }

  /** A server may quote what it was sent. */
  private plain(text: string): string {
    const secrets = Object.values(this.credentials).flatMap((value) => [value, value.replace(/^\w+ /, '')]);
    return secrets.filter(Boolean).reduce((rest, secret) => rest.replaceAll(secret, '…'), withoutSecrets(text));
  }

  private async follow(method: string, url: URL, body?: string, hops = 0): Promise<Response> {
    const response = await fetch(url, {
      method,
      body,
      redirect: 'manual',
      headers: {
        ...(body && { 'Content-Type': 'application/json' }),
        ...(url.origin === this.base.origin && this.credentials),
      },
      signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(this.signal ? [this.signal] : [])]),
    });
    const location = [301, 302, 307, 308].includes(response.status) && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    if (hops === MAX_REDIRECTS) throw new InputError(`${this.base.href} redirects without end`, 'Check the address.');
    return this.follow(method, new URL(location, url), body, hops + 1);
  }
}
