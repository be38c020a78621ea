import { extensionOf } from '../../../shared/values/file-kinds.ts';
import { patternReader } from '../../../shared/values/pattern.ts';
import { withoutExtension } from '../../formats/names.ts';
import { isConstant, type Column } from './columns.ts';
import type { Family, Name } from './families.ts';
import { isCell, isPlatform, isVersion } from './words.ts';

/** The keys of a recipe that gather a family's files, and what each part is. */
export interface Gathering {
  pattern: string[];
  parts: Record<string, string>;
  group: string[];
  id: string;
  columns: Map<string, Column>;
}

const MAX_SIDECAR_PATTERNS = 8;
const MAX_LISTED = 100;
const SIDECARS_TRIED = 300;
const DATE_NAMES = { start: 'date', end: 'end', other: 'processed' };

/** A word that is the same in every name may still differ in the next delivery. */
function isFixed(column: Column, { groups }: Family, isMark: boolean): boolean {
  const [word] = column.values;
  if (column.kind === 'date' || column.kind === 'asset' || !isConstant(column) || /[{}*]/.test(word)) return false;
  if (column.kind !== 'word') return column.kind === 'mark' || word === '';
  if (isCell(word) || isPlatform(word)) return false;
  return isMark || groups.length > 1 || !/\d/.test(word) || isVersion(word) || /^(\d|\d+[ck]?m)$/.test(word);
}

function nameFor({ kind, use, values }: Column, isFolder: boolean): string {
  if (kind === 'date') return DATE_NAMES[use!];
  if (values.every(isCell)) return 'tile';
  if (values.every(isPlatform)) return 'platform';
  return values.every(isVersion) ? 'version' : isFolder ? 'folder' : 'part';
}

function shapeOf({ kind, reading, values }: Column): string {
  if (kind === 'date') return reading!.shape;
  const times = values.includes('') ? '*' : '+';
  if (kind === 'free') return `[^/]${times}`;
  if (values.every((value) => /^\d*$/.test(value))) return `\\d${times}`;
  return values.every((value) => /^[a-z\d]*$/i.test(value)) ? `[a-z0-9]${times}` : `[^-_. /]${times}`;
}

const trimmed = (text: string): string => text.replace(/^[-_. /]+|[-_. /]+$/g, '');

/** The pieces without one, and without the mark that led to it. */
function without(pieces: string[], piece: string): string[] {
  const at = pieces.indexOf(piece);
  if (at < 0) return pieces;
  const mark = [at - 1, at + 1].find((near) => /^[-_. /]+$/.test(pieces[near] ?? ''));
  return pieces.filter((_, i) => i !== at && i !== mark);
}

/** How a sidecar's name may differ from its raster's: cut short, with a part left out, or with more at its end. */
function* sidecarStems(pieces: string[], dates: string[]): Generator<string> {
  const kinds = [pieces, without(pieces, '{asset}'), ...dates.map((date) => without(pieces, date))];
  for (let shorter = 0; shorter < pieces.length; shorter++)
    for (const kind of kinds) {
      const stem = kind.slice(0, kind.length - shorter).join('');
      if (/[-_. ]$/.test(stem) || !/\{(?!asset)/.test(stem)) continue;
      const rest = stem.includes('{asset}') ? '*' : '{asset}';
      if (stem.endsWith('/')) yield stem + rest;
      else for (const mark of ['', '_', '.', '-']) yield stem + (mark && mark + rest);
    }
}

/** Adds the patterns that bring the most sidecars to the family's Items. Returns the sidecars that none brings. */
function attach(gathering: Gathering, pieces: string[], { files }: Family, sidecars: Name[]): Name[] {
  const readerOf = (patterns: string[]): ReturnType<typeof patternReader> =>
    patternReader(patterns, undefined, undefined, gathering);
  const own = readerOf(gathering.pattern);
  const items = files.map(({ path }) => own(path)?.names ?? {});
  const known = new Map<string, Set<string>>();
  const joins = (read: ReturnType<typeof patternReader>, { path }: Name): boolean => {
    const names = read(path)?.names;
    const shared = gathering.group.filter((part) => names?.[part] !== undefined);
    const keyOf = (each: Record<string, string>): string => shared.map((part) => each[part]).join('\n');
    if (!known.has(shared.join())) known.set(shared.join(), new Set(items.map(keyOf)));
    // What all the Items have in common is no sign that a file is theirs, unless there is one Item.
    const isTelling = known.get(shared.join())!.size > 1 || shared.length >= gathering.group.length / 2;
    return shared.length > 0 && isTelling && known.get(shared.join())!.has(keyOf(names!));
  };
  let rest = sidecars.filter(({ path }) => !own(path));
  const dates = [...gathering.columns].flatMap(([name, { kind }]) => (kind === 'date' ? [`{${name}}`] : []));
  const limit = gathering.pattern.length + MAX_SIDECAR_PATTERNS;
  for (const stem of new Set(sidecarStems(pieces, dates))) {
    const tried = rest.filter((_, i) => i % Math.ceil(rest.length / SIDECARS_TRIED) < 3);
    for (const extension of new Set(tried.map(({ path }) => extensionOf(path)))) {
      const read = readerOf([`${stem}.${extension}`]);
      if (gathering.pattern.length >= limit || !tried.some((sidecar) => joins(read, sidecar))) continue;
      gathering.pattern.push(`${stem}.${extension}`);
      rest = rest.filter(({ path }) => !read(path));
    }
  }
  return rest;
}

const folderOf = ({ path }: Name): string => path.slice(0, path.lastIndexOf('/'));

/** Where each Item has a folder to itself, a sidecar there is its own, whatever its name. */
function byFolder(gathering: Gathering, { files, groups, folders }: Family, sidecars: Name[]): Gathering {
  const homes = new Set(files.map(folderOf));
  const strays = sidecars.filter((sidecar) => homes.has(folderOf(sidecar)));
  const isHoused =
    homes.size === groups.length &&
    groups.every((rows) => rows.every((row) => folderOf(files[row]) === folderOf(files[rows[0]])));
  if (strays.length === 0 || folders > 0 || !isHoused || files.some(({ depth }) => depth === 0)) return gathering;
  const loose = [...new Set(strays.map(({ path }) => `{asset}.${extensionOf(path)}`))];
  return {
    ...gathering,
    pattern: [...gathering.pattern, ...loose].map((pattern) => `{folder}/${pattern}`),
    parts: { folder: '[^/]+', ...gathering.parts },
    group: ['folder', ...gathering.group],
  };
}

/** `keepsFirst` holds the first word as it is, which keeps one product's pattern off another's files. */
export function gatheringFor(family: Family, sidecars: Name[], keepsFirst: boolean): Gathering {
  const { columns, identity, asset, files } = family;
  const gathering: Gathering = { pattern: [], parts: {}, group: [], id: '', columns: new Map() };
  const lastSlash = columns.findLastIndex(({ values }) => values[0] === '/');
  const fixed = columns.map((column, at) => isFixed(column, family, keepsFirst && at === lastSlash + 1));
  // An Item needs a part to be known by.
  if (identity.every((column) => fixed[columns.indexOf(column)]))
    fixed[columns.indexOf(identity.findLast(({ values }) => values[0] !== '')!)] = false;
  const pieces = columns.map((column, at) => {
    if (fixed[at] || column === asset) return fixed[at] ? column.values[0] : '{asset}';
    const usual = nameFor(column, at < lastSlash);
    let name = usual;
    for (let count = 2; name in gathering.parts; count++) name = `${usual}${count}`;
    gathering.parts[name] = shapeOf(column);
    gathering.columns.set(name, column);
    if (identity.includes(column)) gathering.group.push(name);
    return `{${name}}`;
  });
  const ending = files.every(({ path }) => withoutExtension(path) !== path) ? '.*' : '';
  const bare = without(pieces.filter(Boolean), '{asset}');
  gathering.pattern = [pieces, ...(asset?.values.includes('') ? [bare] : [])].map((each) => each.join('') + ending);
  const apart = [...gathering.columns].flatMap(([name, column]) => (identity.includes(column) ? [] : [`{${name}}`]));
  gathering.id = trimmed(apart.reduce(without, bare).join('')).replaceAll('/', '_');
  return byFolder(gathering, family, attach(gathering, pieces.filter(Boolean), family, sidecars));
}

/** The same, but with each part that has few values held to those. */
export function narrowed(gathering: Gathering, { files }: Family, sidecars: Name[]): Gathering {
  const read = patternReader(gathering.pattern, undefined, undefined, gathering);
  const namesOf = (some: Name[]): Record<string, string>[] =>
    some.map(({ path }) => read(path)?.names).filter((names) => names !== undefined);
  const own = namesOf(files);
  const keyOf = (names: Record<string, string>): string => gathering.group.map((part) => names[part]).join();
  const items = new Set(own.map(keyOf));
  const all = [...own, ...namesOf(sidecars).filter((names) => items.has(keyOf(names)))];
  const parts = { ...gathering.parts };
  for (const part of ['asset', ...Object.keys(parts)]) {
    const values = [...new Set(all.flatMap((names) => names[part] ?? []))];
    const isKept =
      gathering.columns.get(part)?.kind === 'date' ||
      values.length === 0 ||
      values.length > (part === 'asset' ? MAX_LISTED : MAX_LISTED / 10);
    if (!isKept) parts[part] = values.map((value) => value.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')).join('|');
  }
  return { ...gathering, parts };
}
