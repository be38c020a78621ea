// GeoZarr's proj: and spatial: attributes, which an array takes from the groups above it.
import { isObject } from '../../../shared/stac/document.ts';

type Attributes = Record<string, unknown>;

const only = (attributes: Attributes, names: RegExp): Attributes =>
  Object.fromEntries(Object.entries(attributes).filter(([name, value]) => names.test(name) && value !== null));

/** What a group's `multiscales` says of the level that holds `path`, which starts at that group. */
function levelOf({ multiscales }: Attributes, path: string): Attributes | undefined {
  const layout: unknown[] = isObject(multiscales) && Array.isArray(multiscales.layout) ? multiscales.layout : [];
  return layout.filter(isObject).find(({ asset }) => `${path}/`.startsWith(`${String(asset)}/`));
}

/** `attributesAt` gives those of any node, by a path such as `/` or `/levels/0/red`. The nearest statement holds. */
export function inheritedBy(path: string, attributesAt: (path: string) => Attributes): Attributes {
  const names = path.split('/').filter(Boolean);
  let [crs, spatial]: Attributes[] = [{}, {}];
  const take = (holder: Attributes): void => {
    const own = only(holder, /^proj:(code|epsg|wkt2|projjson)$/);
    if (Object.keys(own).length > 0) crs = own;
    // The cells of one grid are not those of another level or another transform.
    if (holder.derived_from || holder['spatial:transform']) spatial = only(spatial, /^spatial:(?!transform$|shape$)/);
    spatial = { ...spatial, ...only(holder, /^spatial:/) };
  };
  for (let depth = 0; depth <= names.length; depth++) {
    const attributes = attributesAt(`/${names.slice(0, depth).join('/')}`);
    take(attributes);
    take(levelOf(attributes, names.slice(depth).join('/')) ?? {});
  }
  return { ...crs, ...spatial };
}
