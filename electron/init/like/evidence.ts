import { isObject } from '../../../shared/stac/document.ts';
import { sidecarTreeOf } from '../../sources/common/job-scope.ts';
import { wholePathOf, type Job } from '../../sources/common/job.ts';
import type { Delivery } from '../common/delivery.ts';

/** A value in a file of the example's scene, and the expression that finds it. */
export interface Clue {
  expression: string;
  /** The words of its name there. */
  words: string[];
  value: string | number | boolean;
}

const MAX_CLUES = 20_000;
const READABLE = /\.(xml|json|geojson|txt|ya?ml)$/i;

export const wordsIn = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);

const stepFor = (key: string): string =>
  /^[A-Za-z_]\w*$/.test(key) && !/^(and|or|in|true|false|null)$/.test(key) ? key : `\`${key}\``;

/** A value within a list of objects is left out, since the next scene's list may have another order. */
function* leavesOf(tree: unknown, expression: string, name: string): Generator<Clue> {
  if (!isObject(tree)) {
    if (tree !== null && !Array.isArray(tree)) yield { expression, words: wordsIn(name), value: tree as Clue['value'] };
    return;
  }
  for (const [key, child] of Object.entries(tree))
    if (!key.includes('`'))
      yield* key === '#text'
        ? leavesOf(child, expression, name)
        : leavesOf(child, `${expression}.${stepFor(key)}`, key);
}

export async function tagCluesOf(path: string, delivery: Delivery, whose = ''): Promise<Clue[]> {
  const tags = Object.entries((await delivery.headerOf(path))?.tags ?? {});
  return tags.map(([name, value]) => ({
    expression: `$tag(${JSON.stringify(name)}${whose && `, ${whose}`})`,
    words: wordsIn(name),
    value,
  }));
}

/** All that the sidecars and the first raster's tags say of a scene. */
export async function cluesIn(job: Job | undefined, delivery: Delivery): Promise<Clue[]> {
  if (!job) return [];
  const clues = await tagCluesOf(wholePathOf(job.store, job.assets[0].file.path), delivery);
  for (const sidecar of [...(job.companions ?? []), ...(job.skipped ?? [])].filter(({ file }) =>
    READABLE.test(file.path),
  ))
    for (const clue of leavesOf(
      await sidecarTreeOf(job, sidecar).catch(() => null),
      `$file(${JSON.stringify(sidecar.key)})`,
      '',
    ))
      if (clues.push(clue) >= MAX_CLUES) return clues;
  return clues;
}

/** Of the clues with a value, the one whose name is most like a field's. One with an unlike name must have a rare value. */
export function bestClue(field: string, clues: Clue[]): Clue | undefined {
  const wanted = wordsIn(field.replace(/^.*:/, ''));
  const scoreOf = ({ words }: Clue): number =>
    wanted.filter((word) => words.some((own) => own === word || (word.length > 3 && own.includes(word)))).length -
    words.length / 100;
  const [best] = clues.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const isRare = (text: string): boolean => text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length >= 4;
  return best && (scoreOf(best) > 0 || isRare(String(best.value))) ? best : undefined;
}
