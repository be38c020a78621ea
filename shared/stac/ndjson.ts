/** One line. A backslash is spelt as a code point, since pypgstac halves doubled ones before it parses a line. */
export function ndjsonLine(document: object): string {
  return `${JSON.stringify(document).replaceAll('\\\\', '\\u005c')}\n`;
}
