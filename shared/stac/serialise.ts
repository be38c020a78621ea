/** Indented JSON in which each list of numbers, such as a position, keeps to one line. */
export function serialise(document: object): string {
  // A string cannot hold a raw line break, so this cannot match inside one.
  const compact = JSON.stringify(document, undefined, 2).replace(/\[\n[\s\d.,e+-]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  return `${compact}\n`;
}
