import { plainName, type ProjParameters } from './crs.ts';

/** A projection method under the names that EPSG, OGC and ESRI give it, and its GeoTIFF code. */
interface Method {
  proj: string;
  names: string[];
  geoKey?: number;
  /** Turns the general parameters (lat_0, lon_0, lat_1, k_0 and so on) into those of this method. */
  adapt?: (parameters: ProjParameters) => ProjParameters;
}

function withTrueScale({ lat_1, ...rest }: ProjParameters): ProjParameters {
  return lat_1 === undefined ? rest : { ...rest, lat_ts: lat_1 };
}

function mercator({ lat_0, lat_1 = lat_0, ...rest }: ProjParameters): ProjParameters {
  return lat_1 ? { ...rest, lat_ts: lat_1 } : rest;
}

function polar({ lat_0, lat_1 = lat_0, k_0 = 1, ...rest }: ProjParameters): ProjParameters {
  const pole = Number(lat_1) < 0 ? -90 : 90;
  return lat_1 === pole ? { ...rest, lat_0: pole, k_0 } : { ...rest, lat_0: pole, lat_ts: lat_1 };
}

function oblique({ lon_0, alpha, gamma = alpha, ...rest }: ProjParameters): ProjParameters {
  return { ...rest, lonc: lon_0, alpha, gamma };
}

const METHODS: Method[] = [
  { proj: 'tmerc', geoKey: 1, names: ['Transverse Mercator', 'Gauss Kruger'] },
  {
    proj: 'tmerc',
    geoKey: 27,
    names: ['Transverse Mercator (South Orientated)'],
    adapt: (given) => ({ ...given, axis: 'wsu' }),
  },
  {
    proj: 'omerc',
    geoKey: 3,
    names: [
      'Hotine Oblique Mercator',
      'Hotine Oblique Mercator (variant A)',
      'Hotine Oblique Mercator Azimuth Natural Origin',
      'Rectified Skew Orthomorphic Natural Origin',
    ],
    adapt: (given) => ({ ...oblique(given), no_uoff: 1 }),
  },
  {
    proj: 'omerc',
    geoKey: 9815,
    names: [
      'Hotine Oblique Mercator (variant B)',
      'Hotine Oblique Mercator Azimuth Center',
      'Rectified Skew Orthomorphic Center',
    ],
    adapt: ({ alpha, gamma = alpha, ...rest }) =>
      alpha === 90 && gamma === 90 ? { ...rest, proj: 'somerc' } : oblique({ ...rest, alpha, gamma }),
  },
  {
    proj: 'labrd',
    geoKey: 4,
    names: ['Laborde Oblique Mercator'],
    adapt: ({ alpha, ...rest }) => ({ ...rest, azi: alpha }),
  },
  {
    proj: 'merc',
    geoKey: 7,
    names: ['Mercator', 'Mercator 1SP', 'Mercator 2SP', 'Mercator (variant A)', 'Mercator (variant B)'],
    adapt: mercator,
  },
  { proj: 'webmerc', names: ['Popular Visualisation Pseudo Mercator', 'Mercator Auxiliary Sphere'], adapt: mercator },
  {
    proj: 'lcc',
    geoKey: 8,
    names: ['Lambert Conformal Conic', 'Lambert Conformal Conic 2SP', 'Lambert Conic Conformal (2SP)'],
    adapt: (given) => ({ lat_1: given.lat_0, ...given }),
  },
  {
    proj: 'lcc',
    geoKey: 9,
    names: ['Lambert Conformal Conic 1SP', 'Lambert Conic Conformal (1SP)'],
    adapt: (given) => ({ ...given, lat_1: given.lat_0 }),
  },
  { proj: 'laea', geoKey: 10, names: ['Lambert Azimuthal Equal Area'] },
  { proj: 'laea', names: ['Lambert Azimuthal Equal Area (Spherical)'], adapt: (given) => ({ ...given, R_A: 1 }) },
  { proj: 'aea', geoKey: 11, names: ['Albers', 'Albers Equal Area', 'Albers Conic Equal Area'] },
  { proj: 'aeqd', geoKey: 12, names: ['Azimuthal Equidistant', 'Modified Azimuthal Equidistant'] },
  { proj: 'eqdc', geoKey: 13, names: ['Equidistant Conic'] },
  { proj: 'stere', geoKey: 14, names: ['Stereographic'] },
  {
    proj: 'stere',
    geoKey: 15,
    names: [
      'Polar Stereographic',
      'Polar Stereographic (variant A)',
      'Polar Stereographic (variant B)',
      'Stereographic North Pole',
      'Stereographic South Pole',
    ],
    adapt: polar,
  },
  { proj: 'sterea', geoKey: 16, names: ['Oblique Stereographic', 'Double Stereographic'] },
  {
    proj: 'eqc',
    geoKey: 17,
    names: ['Equirectangular', 'Equidistant Cylindrical', 'Equidistant Cylindrical (Spherical)', 'Plate Carree'],
    adapt: withTrueScale,
  },
  { proj: 'cass', geoKey: 18, names: ['Cassini', 'Cassini-Soldner'] },
  { proj: 'gnom', geoKey: 19, names: ['Gnomonic'] },
  { proj: 'mill', geoKey: 20, names: ['Miller Cylindrical'], adapt: (given) => ({ ...given, R_A: 1 }) },
  { proj: 'ortho', geoKey: 21, names: ['Orthographic'] },
  { proj: 'poly', geoKey: 22, names: ['Polyconic', 'American Polyconic'] },
  { proj: 'robin', geoKey: 23, names: ['Robinson'] },
  { proj: 'sinu', geoKey: 24, names: ['Sinusoidal'] },
  {
    proj: 'vandg',
    geoKey: 25,
    names: ['Van der Grinten', 'Van der Grinten I'],
    adapt: (given) => ({ ...given, R_A: 1 }),
  },
  { proj: 'nzmg', geoKey: 26, names: ['New Zealand Map Grid'] },
  {
    proj: 'cea',
    geoKey: 28,
    names: ['Cylindrical Equal Area', 'Lambert Cylindrical Equal Area', 'Lambert Cylindrical Equal Area (Spherical)'],
    adapt: withTrueScale,
  },
  { proj: 'cea', names: ['Behrmann'], adapt: (given) => withTrueScale({ ...given, lat_1: 30 }) },
  { proj: 'moll', names: ['Mollweide'] },
  { proj: 'eqearth', names: ['Equal Earth'] },
  { proj: 'eck6', names: ['Eckert VI'] },
  { proj: 'bonne', names: ['Bonne'], adapt: ({ lat_0, ...rest }) => ({ lat_1: lat_0, ...rest }) },
  {
    proj: 'krovak',
    names: ['Krovak', 'Krovak (North Orientated)'],
    // ESRI turns the plane by 90° to have eastings and northings. Unturned, its axes are southing and westing.
    adapt: ({ gamma, ...rest }) => (gamma === 0 ? { ...rest, axis: 'swu' } : rest),
  },
  { proj: 'geos', names: ['Geostationary Satellite', 'Geostationary Satellite (Sweep Y)'] },
  { proj: 'geos', names: ['Geostationary Satellite (Sweep X)'], adapt: (given) => ({ ...given, sweep: 'x' }) },
];

function apply(method: Method | undefined, given: ProjParameters): ProjParameters | undefined {
  return method && { proj: method.proj, ...(method.adapt?.(given) ?? given) };
}

export function projectionByName(name: string, given: ProjParameters): ProjParameters | undefined {
  const wanted = plainName(name);
  const method = METHODS.find(({ names }) => names.some((known) => plainName(known) === wanted));
  return apply(method, given);
}

export function projectionByGeoKey(code: number, given: ProjParameters): ProjParameters | undefined {
  const method = METHODS.find(({ geoKey }) => geoKey === code);
  return apply(method, given);
}
