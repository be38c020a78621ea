import type { Claim, ExplainedValue, Origin } from './explanation.ts';

/** A value's text is cut here, in characters, so that a list of classes or layers stays on a line. */
const LONGEST_VALUE = 80;
/** Of more sources than this, such as the photos of a flight, only the first two are named. */
const MOST_ORIGINS = 10;

const nameOf = (file: string): string => file.split(/[\\/]/).at(-1)!;

function originText(origin: Origin): string {
  const file = 'file' in origin ? nameOf(origin.file) : '';
  switch (origin.kind) {
    case 'file-name':
      return `the file name ${file}${origin.part ? `, part {${origin.part}}` : ''}`;
    case 'header': {
      const sidecars = origin.sidecars?.length ? `, read with ${origin.sidecars.map(nameOf).join(', ')}` : '';
      return `the header of ${file}${origin.tag ? `, tag ${origin.tag}` : ''}${sidecars}`;
    }
    case 'sidecar':
      return `the sidecar ${file}, at ${origin.path}`;
    case 'table':
      return `the table ${file}, column “${origin.column}”`;
    case 'pixels':
      return `the data in ${file}`;
    case 'location':
      return `the location of ${file}`;
    case 'size':
      return `the size of ${file}`;
    case 'checksum':
      return `the bytes of ${file}`;
    case 'modified':
      return `the modification time of ${file}`;
    case 'index':
      return `the list of layers of ${file}`;
    case 'property':
      return `the property ${origin.property}`;
    case 'footprint':
      return 'the footprint';
    case 'archive-rules':
      return 'the archive’s naming rules';
    case 'tasks':
      return 'the Collection’s tasks';
    case 'default':
      return 'Stacsmith’s default';
  }
}

const ORIGIN_LABELS: Record<Origin['kind'], string> = {
  'file-name': 'File name',
  header: 'Header',
  sidecar: 'Sidecar',
  table: 'Table',
  pixels: 'Data',
  location: 'File',
  size: 'File',
  checksum: 'File',
  modified: 'File time',
  index: 'Index',
  property: 'Computed',
  footprint: 'Footprint',
  'archive-rules': 'File name',
  tasks: 'Tasks',
  default: 'Default',
};

const AUTHOR_LABELS = { recipe: 'Recipe', edit: 'Your edit', preset: 'Preset', proposal: 'Proposal' };

/** A name often only chooses what to read, so a file's contents lead. */
const leadingOrigin = ({ origins }: Claim): Origin | undefined =>
  origins.find(({ kind }) => kind !== 'file-name' && kind !== 'property') ?? origins[0];

/** A claim's source in a word or two, like “Sidecar” or “Your edit”. */
export function sourceLabel(claim: Claim): string {
  const origin = leadingOrigin(claim);
  return origin ? ORIGIN_LABELS[origin.kind] : AUTHOR_LABELS[claim.author ?? 'recipe'];
}

/** The part of a claim's source that tells it from others of its label, such as a sidecar's path or a table's column. */
export function sourceBrief(claim: Claim): string {
  const origin = leadingOrigin(claim);
  if (!origin) return claim.author === 'preset' ? nameOf(claim.preset!) : '';
  if (origin.kind === 'property') return `from ${origin.property}`;
  if (!('file' in origin)) return '';
  const place = 'path' in origin ? origin.path : 'column' in origin ? origin.column : 'tag' in origin && origin.tag;
  return place
    ? `${origin.kind === 'sidecar' ? place.split('.').at(-1) : place} in ${nameOf(origin.file)}`
    : nameOf(origin.file);
}

/** A claim's source in full, to follow the word “from”. */
export function sourceText({ origins, author, preset, rule }: Claim): string {
  const named = origins.length > MOST_ORIGINS ? origins.slice(0, 2) : origins;
  const others = origins.length - named.length;
  const read = [...named.map(originText), ...(others > 0 ? [`${others.toLocaleString('en')} more`] : [])].join(
    ', and ',
  );
  const authors = {
    recipe: 'your recipe',
    edit: 'your edit',
    preset: `the preset ${nameOf(preset ?? '')}`,
    proposal: 'Stacsmith’s proposal',
  };
  const by = author && `${authors[author]}${rule ? `, in the rule for ${rule}` : ''}`;
  return read && by ? `${read}, by ${by}` : read || by!;
}

export function valueText({ value }: Pick<ExplainedValue, 'value'>): string {
  if (value === null || value === undefined) return 'no value';
  const text = typeof value === 'string' && !value.includes('\n') ? value : JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 1)}…` : text;
}

export const laterTasksText = (names: string[]): string =>
  `A build then runs ${names.length > 1 ? 'the tasks' : 'the task'} ${names.map(nameOf).join(', ')}, which may change these values.`;
