import { plainSearch, type Search } from '../limits.ts';
import { InputError } from '../problem.ts';
import { safeId } from '../stac/ids.ts';
import { datePattern } from './date-spellings.ts';
import { DATE_FIELD } from './values.ts';

/** What a pattern says of one file. */
export interface NameParts {
  id: string;
  /** The same for all the files of one Item. */
  group: string;
  /** The start of the path that those files share, so that a sorted listing passes them together. */
  prefix: string;
  asset?: string;
  /** The other fields, as text. */
  fields: Record<string, string>;
}

const FIELD = /\{([\w:.-]+)\}/g;
const EXTENSION = /\.[^./]*$/;
const trimmed = (text: string): string => text.replace(/^[-_./ ]+|[-_./ ]+$/g, '');

function compile(pattern: string, dateFormat: string | undefined): { regExp: RegExp; names: string[] } {
  const names: string[] = [];
  const parts = pattern.split(FIELD).map((part, i) => {
    if (i % 2 === 0 && /[{}]/.test(part))
      throw new InputError(`“${pattern}” has a brace that is not part of a {field}`, 'Correct the pattern.');
    if (i % 2 === 0)
      return part
        .replace(/[.+?^$()|[\]\\]/g, '\\$&')
        .replace(/\\\.\*$/, '\\.[^./]+')
        .replace(/\*+/g, '[^/]*?');
    if (names.includes(part)) return `\\${names.indexOf(part) + 1}`;
    names.push(part);
    return `(${DATE_FIELD.test(part) ? datePattern(dateFormat) : part === 'id' ? '[^/]+' : '[^/]+?'})`;
  });
  return { regExp: new RegExp(`(?<=^|/)${parts.join('')}$`, 'di'), names };
}

/** Reads paths by the first of the patterns that fits the end of each. */
export function patternReader(
  patterns: string | string[],
  dateFormat?: string,
  search: Search = plainSearch,
): (path: string) => NameParts | undefined {
  const compiled = [patterns].flat().map((pattern) => compile(pattern, dateFormat));
  return (path) => {
    for (const { regExp, names } of compiled) {
      const match = search(regExp, path);
      if (!match) continue;
      const { id, asset, ...fields } = Object.fromEntries(names.map((name, i) => [name, match[i + 1]])) as Record<
        string,
        string
      >;
      const stemEnd = path.replace(EXTENSION, '').length;
      const [from, to] = asset === undefined ? [stemEnd, stemEnd] : match.indices![names.indexOf('asset') + 1]!;
      const rest = [path.slice(match.index, from), path.slice(to, Math.max(to, stemEnd))]
        .map(trimmed)
        .filter(Boolean)
        .join('_');
      const folder = path.slice(0, match.index);
      return {
        id: safeId((id ?? rest) || trimmed(folder)),
        group: folder + (id ?? rest),
        prefix: path.slice(0, from).replace(/[-_. ]+$/, ''),
        asset,
        fields,
      };
    }
    return undefined;
  };
}
