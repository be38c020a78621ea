import type { Scene } from '../../../shared/items/scene.ts';

const MAX_SHARED = 1000;
const shared = new Map<string, unknown>();

function once<T>(value: T): T {
  const key = JSON.stringify(value);
  if (shared.size < MAX_SHARED && !shared.has(key)) shared.set(key, value);
  return (shared.get(key) as T) ?? value;
}

/** Keeps one object for values that are alike, as most Items' CRSs and bands are. */
export function shareAlikeParts({ assets }: Scene): void {
  for (const asset of assets) [asset.bands, asset.trace.grid.crs] = [once(asset.bands), once(asset.trace.grid.crs)];
}
