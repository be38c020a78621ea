import type { Word } from '../../../shared/api/messages.ts';
import { datesIn } from '../../../shared/stac/name-dates.ts';

/** The positions of the words that spell a date together with the one at `at`, as those of 2024-05-01 do. */
function dateAround(words: Word[], at: number): number[] {
  let name = '';
  const spans = words.map(({ mark, text }) => ({ from: (name += mark).length, to: (name += text).length }));
  const touches = (i: number, { start, end }: { start: number; end: number }): boolean =>
    spans[i].from < end && spans[i].to > start;
  const date = datesIn([name], false)[0].find((each) => touches(at, each));
  return date ? [...words.keys()].filter((i) => touches(i, date)) : [at];
}

/** The words with one given another use. A name has one asset and one date, so marking a word elsewhere moves it. */
export function marked(words: Word[], at: number, use: Word['use']): Word[] {
  const chosen = use === 'date' ? dateAround(words, at) : [at];
  const isNear = (other: number): boolean =>
    words.slice(Math.min(at, other) + 1, Math.max(at, other)).every((word) => word.use === use) &&
    (use === 'date' ||
      !words.slice(Math.min(at, other) + 1, Math.max(at, other) + 1).some(({ mark }) => mark.includes('/')));
  const isMoved = (word: Word, i: number): boolean =>
    (use === 'asset' || use === 'date') && word.use === use && (!isNear(i) || (use === 'date' && word.text.length > 5));
  return words.map((word, i) => {
    if (chosen.includes(i)) return { ...word, use, part: undefined };
    if (isMoved(word, i)) return { ...word, use: 'id', part: undefined };
    return word.part && (chosen.some((each) => word.part === words[each].part) || (use === 'date' && word.use === use))
      ? { ...word, part: undefined }
      : word;
  });
}
