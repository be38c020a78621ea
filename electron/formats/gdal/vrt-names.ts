// The names of the files that a VRT reads, in its text.
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { escaped, unescaped } from './vrt.ts';

/** Comments are matched so that a name within one is passed over. */
const SOURCE = /<!--[^]*?-->|<(SourceFilename|SourceDataset|SrcDataSource)\b([^>]*)>([^<]+)(?=<)/gi;
const RELATIVE = /relativeToVRT\s*=\s*["'](\w+)["']/i;

export interface SourceName {
  /** GDAL's name for the source, which may be of a part of a file. */
  written: string;
  /** The path or the address within that name. */
  file: string;
  /** True when the path starts at the VRT's folder. */
  isRelative: boolean;
  /** True for a file of raw pixels, which only the VRT describes. */
  isRaw: boolean;
}

export const isVrtName = (file: string): boolean => /\.vrt$/i.test(file);

export const isAddress = (file: string): boolean => isUrl(file) || /\/vsi(?!zip|gzip|tar)\w+[/?]/.test(file);

/** GDAL names a part of a file as `NETCDF:"a.nc":sst`, `GTIFF_DIR:2:a.tif`, `vrt://a.tif?bands=1` or `/vsizip/a.zip/b.tif`. */
function fileIn(name: string): string {
  const within = /^\w{2,}:"([^"]+)"|^vrt:\/\/([^?]+)|^\w{2,}:\d+:(.+)|^[A-Z]\w+:((?:[A-Za-z]:)?[^:]+):/.exec(name);
  const file = within?.slice(1).find(Boolean) ?? name;
  const [, archive] = /^\/vsi(?:zip|tar)\/\{?(.+?\.(?:zip|kmz|tar\.gz|tgz|tar))\}?(?:\/|$)/i.exec(file) ?? [];
  return archive ?? file.replace(/^\/vsigzip\//, '');
}

function nameOf(attributes: string, text: string, isRaw: boolean): SourceName {
  const written = unescaped(text.trim());
  // The file of a raw band is relative unless it says otherwise, and any other only where it says so.
  const isRelative = /^(1|true|yes)$/i.test(RELATIVE.exec(attributes)?.[1] ?? String(isRaw));
  return { written, file: fileIn(written), isRelative, isRaw };
}

/** The VRT with the path of each source changed to an absolute one. */
export function withSourcesAt(vrt: string, pathOf: (name: SourceName) => string): string {
  const isRaw = vrt.includes('VRTRawRasterBand');
  return vrt.replace(SOURCE, (comment, element: string | undefined, attributes: string, text: string) => {
    if (!element) return comment;
    const name = nameOf(attributes, text, isRaw);
    const moved = name.written.replace(name.file, () => pathOf(name));
    return `<${element} relativeToVRT="0"${attributes.replace(RELATIVE, '')}>${escaped(moved)}`;
  });
}

/** Each source once, though a VRT names it for every band. */
export function namesIn(vrt: string): SourceName[] {
  const names = new Map<string, SourceName>();
  withSourcesAt(vrt, (name) => (names.set(keyOf(name), name), name.file));
  return [...names.values()];
}

export const keyOf = ({ written, isRelative }: SourceName): string => `${isRelative} ${written}`;
