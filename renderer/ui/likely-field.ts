import { USUAL_FIELDS } from './field-words.ts';

const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);

/** The property whose words are all in a value's name or in the names above it, if there is one. */
export function likelyFieldOf(name: string, above = ''): string | undefined {
  const [own, all] = [wordsOf(name), [...wordsOf(name), ...wordsOf(above)]];
  const wordsOfField = (field: string): string[] => wordsOf(field.replace(/^.*:/, ''));
  const fits = (words: string[]): boolean => words.every((word) => all.includes(word)) && own.includes(words.at(-1)!);
  // “End datetime” fits datetime too, so the property that uses the most words is taken.
  return USUAL_FIELDS.filter((field) => fits(wordsOfField(field))).sort(
    (a, b) => wordsOfField(b).length - wordsOfField(a).length,
  )[0];
}
