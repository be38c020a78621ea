import type { ProjParameters } from './crs.ts';

/** UTM spelled out as the transverse Mercator that it is, which is how WKT and GeoKeys give it. */
export function expandUtm(parameters: ProjParameters): ProjParameters {
  if (parameters.proj !== 'utm') return parameters;
  const { zone, south, ...rest } = parameters;
  return {
    ...rest,
    proj: 'tmerc',
    lat_0: 0,
    lon_0: Number(zone) * 6 - 183,
    k_0: 0.9996,
    x_0: 500_000,
    y_0: south ? 1e7 : 0,
  };
}
