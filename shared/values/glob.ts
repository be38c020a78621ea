const compiled = new Map<string, string[]>();

/** Whether a whole text fits, in any letter case, where `*` stands for anything. It never backtracks. */
export function fitsGlob(glob: string, text: string): boolean {
  if (!compiled.has(glob)) compiled.set(glob, glob.toLowerCase().split('*'));
  const [parts, lower] = [compiled.get(glob)!, text.toLowerCase()];
  if (parts.length === 1) return lower === parts[0];
  const end = lower.length - parts.at(-1)!.length;
  if (!lower.startsWith(parts[0]) || !lower.endsWith(parts.at(-1)!)) return false;
  let at = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    const found = lower.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return at <= end;
}
