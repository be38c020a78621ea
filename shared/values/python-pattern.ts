/** Python spells a named group and an inline flag in ways that JavaScript does not. */
export function compilePattern(pattern: string): RegExp {
  const source = pattern
    .replace(/^\(\?i\)/, '')
    .replaceAll('(?P<', '(?<')
    .replace(/\(\?P=(\w+)\)/g, '\\k<$1>')
    .replace(/\\Z$/, '$');
  return new RegExp(source, pattern.startsWith('(?i)') ? 'i' : '');
}
