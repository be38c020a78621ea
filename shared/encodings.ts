declare const TextDecoder: new (label: string) => { encoding: string };

/** Windows' code pages whose standard labels are not “windows-” and their number. */
const CODE_PAGES: Record<string, string | undefined> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  20866: 'koi8-r',
  54936: 'gb18030',
  65001: 'utf-8',
};

/** The standard name of an encoding as a user, a .cpg file or GDAL spells it. Undefined for one that cannot be decoded. */
export function encodingNamed(name: string): string | undefined {
  const page = /^(?:cp|ansi|oem|windows|win|ms)?[-_ ]?(\d{3,5})$/i.exec(name.trim())?.[1];
  const part = /^(?:iso)?[-_ ]?8859[-_ ]?(\d+)$/i.exec(name.trim())?.[1];
  const label = part ? `iso-8859-${part}` : page ? (CODE_PAGES[page] ?? `windows-${page}`) : name;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
