import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../shared/problem.ts';
import { isObject, type StacDocument } from '../../shared/stac/document.ts';
import { Address, SET_CREDENTIALS } from './address.ts';
import { isWebPage, jsonIn, wordsOf, type Answer } from './answer.ts';

/** An error that would fail every other request too, so that none is sent after it. */
export class Halt extends InputError {}

const TRIES = 6;
/** One request may be too much for a server that is well. So many in a row show that it is down. */
const UNANSWERED_IN_A_ROW = 3;
const FIRST_WAIT_MS = 200;
const LONGEST_WAIT_MS = 300_000;
const TIMEOUT_MS = 300_000;
const MAX_REDIRECTS = 5;
const LONGEST_MESSAGE = 500;
const MOST_MESSAGES = 50;
const BUSY = new Set([408, 429, 502, 503, 504]);
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const RUN_AGAIN = 'What the API holds already is not sent twice.';

/** Retry-After is seconds or a date. */
function waitFor(answer: Answer | undefined, tried: number): number {
  const asked = answer?.headers.get('retry-after') ?? '';
  const wanted = /^[\d.]+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now();
  return Math.min(LONGEST_WAIT_MS, Math.max(wanted || 0, FIRST_WAIT_MS * 2 ** (tried - 1)));
}

const pathOf = (url: URL): string => url.pathname.replace(/\/+$/, '');
const shown = (url: URL): string => url.origin + url.pathname;

/** Requests to one STAC API. Credentials go to its own scheme, host and port, and nowhere that it redirects or links to. */
export class Api {
  readonly address: Address;
  halt?: Halt;
  private unanswered = 0;

  constructor(
    url: string,
    readonly signal?: AbortSignal,
    token?: string,
  ) {
    this.address = new Address(url, token);
  }

  stop(cause: string, fix: string): Halt {
    return (this.halt ??= new Halt(cause, fix, 'api-failed'));
  }

  /** Tries again while the server is busy. Throws if it stays so, or refuses access. Any other answer is the caller's to judge. */
  async ask(method: string, url: URL, body?: string): Promise<Answer> {
    const { href } = this.address.base;
    for (let tried = 1; ; tried++) {
      if (this.halt) throw this.halt;
      let answer: Answer | undefined;
      let fault = '';
      try {
        answer = await this.askOnce(method, url, body);
      } catch (error) {
        this.signal?.throwIfAborted();
        fault = this.address.plain(messageOf((error as Error).cause ?? error));
      }
      if (answer && (answer.status === 401 || (answer.status === 403 && method === 'GET')))
        throw this.stop(
          `${href} refuses access (${this.causeOf(answer)})`,
          this.address.isOwn(answer.url)
            ? SET_CREDENTIALS
            : `Credentials are not sent on to ${answer.url.origin}. If the API is there, give that address.`,
        );
      if (answer && !BUSY.has(answer.status)) {
        this.unanswered = 0;
        return answer;
      }
      if (tried === TRIES) {
        const [cause, fix] = answer
          ? [`${href} is busy or out of service (${this.causeOf(answer)})`, `Publish again later. ${RUN_AGAIN}`]
          : [`${href} cannot be reached (${fault})`, `Check the address, and publish again. ${RUN_AGAIN}`];
        const isDown = ++this.unanswered >= UNANSWERED_IN_A_ROW || answer?.status === 429;
        throw isDown ? this.stop(cause, fix) : new InputError(cause, fix, 'api-failed');
      }
      await sleep(waitFor(answer, tried), undefined, { signal: this.signal });
    }
  }

  /**
   * A write is never turned into a GET, whose 200 would pass for its success. It follows a redirect only to the same
   * resource at another address, and any other redirect is its answer.
   */
  async askOnce(method: string, asked: URL, body?: string): Promise<Answer> {
    const resource = pathOf(asked).slice(pathOf(this.address.base).length);
    const isSame = (other: URL): boolean => pathOf(other).endsWith(resource);
    for (let url = asked, hops = 0; ; hops++) {
      const response = await fetch(this.address.withQuery(url), {
        method,
        body,
        redirect: 'manual',
        headers: { ...(body && { 'Content-Type': 'application/json' }), ...this.address.headersFor(url) },
        signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(this.signal ? [this.signal] : [])]),
      });
      const { status, ok: isOk, headers } = response;
      const text = await response.text();
      const location = REDIRECTS.has(status) && headers.get('location');
      const next = location && URL.canParse(location, url.href) ? new URL(location, url) : undefined;
      const follows = next?.protocol.startsWith('http') && (method === 'GET' || (status !== 303 && isSame(next)));
      if (next && follows && hops < MAX_REDIRECTS) url = next;
      else {
        const isDirect = url.origin === asked.origin && isSame(url) && (resource !== '' || hops === 0);
        return { status, isOk, text, json: jsonIn(text), headers, url, detour: next ?? (isDirect ? undefined : url) };
      }
    }
  }

  /** The JSON object in an answer to a read. Throws if there is none. */
  objectIn(answer: Answer, url: URL): StacDocument {
    if (answer.isOk && isObject(answer.json)) return answer.json;
    throw new InputError(
      `${shown(url)} ${answer.isOk ? 'gives no JSON' : 'cannot be read'} (${this.causeOf(answer)})`,
      this.fixFor(answer, 'Check that the address is that of a STAC API, and publish again.'),
      'api-failed',
    );
  }

  /** Some servers have it only with a last slash, and some only without. */
  async landingPage(): Promise<StacDocument> {
    const { base } = this.address;
    let answer = await this.ask('GET', base);
    if (!answer.isOk && pathOf(base)) answer = await this.ask('GET', new URL(base.origin + pathOf(base)));
    if (answer.status === 404)
      throw new InputError(
        `${base.href} does not exist (${this.causeOf(answer)})`,
        'Give the API’s landing page.',
        'api-failed',
      );
    return this.objectIn(answer, base);
  }

  /** The Collection or Item at this path, whose last part is its id. Undefined if the API has none. */
  async document(...path: string[]): Promise<StacDocument | undefined> {
    const url = this.address.urlOf(...path);
    const answer = await this.ask('GET', url);
    const isThere = pathOf(answer.url).endsWith(pathOf(url).slice(pathOf(this.address.base).length));
    if (answer.status === 410 || (answer.status === 404 && isThere)) return undefined;
    const document = this.objectIn(answer, url);
    if (String(document.id) === path.at(-1)) return document;
    throw new InputError(
      `${shown(url)} gives something other than ${path.at(-1)} (${this.causeOf(answer)})`,
      this.fixFor(answer, 'Check that the address is that of a STAC API, and that the API allows such an id.'),
      'api-failed',
    );
  }

  /** The status and the server's words, safe to print. */
  causeOf(answer: Answer): string {
    const redirect = answer.detour && this.address.plain(shown(answer.detour));
    const words = this.quote(answer.status >= 300 && answer.status < 400 ? [] : wordsOf(answer));
    return `${redirect ? `redirected to ${redirect}, ` : ''}${answer.status}${words && `: ${words}`}`;
  }

  fixFor(answer: Answer, otherwise: string): string {
    const isSignIn = (answer.isOk && isWebPage(answer)) || (answer.detour && !answer.isOk && answer.status < 400);
    return isSignIn ? `Check the address. If that is a sign-in page: ${SET_CREDENTIALS}` : otherwise;
  }

  /** Secrets are hidden before a message is cut short, so that no part of one is left. */
  quote(messages: string[]): string {
    const lines = messages.slice(0, MOST_MESSAGES).map((message) => {
      const line = this.address
        .plain(message)
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim();
      return line.length > LONGEST_MESSAGE ? `${line.slice(0, LONGEST_MESSAGE)}…` : line;
    });
    const more = messages.length - lines.length;
    return [...lines, ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
  }
}
