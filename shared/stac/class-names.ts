/** The classification extension's pattern for a class's name. */
export const CLASS_NAME = /^[\w-]+$/;

/** The Latin letters that Unicode does not decompose into a plain letter and its accents. */
const PLAIN_LETTERS: Record<string, string | undefined> = {
  æ: 'ae',
  ð: 'd',
  đ: 'd',
  ə: 'e',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ŋ: 'ng',
  ø: 'o',
  œ: 'oe',
  ß: 'ss',
  þ: 'th',
  ŧ: 't',
};

/**
 * A class's name from its words: `foret_dense` for “Forêt dense”. Words with no Latin letter give `class_VALUE`, and a
 * name that another class has `taken` gains the value.
 */
export function classNameFor(words: string, value: unknown, taken: unknown[] = []): string {
  const plain = words
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/\p{L}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter);
  const latin = plain.replace(/[^a-z\d]+/g, '_').replace(/^_|_$/g, '');
  const isLost = latin === '' || (/\p{L}/u.test(plain) && !/[a-z]/.test(latin));
  let name = isLost ? `class_${value}` : latin;
  while (taken.includes(name)) name += `_${value}`;
  return name;
}
