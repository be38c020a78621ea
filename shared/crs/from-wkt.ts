import { RADIANS_PER_DEGREE } from '../geometry/surface.ts';
import { plainName, splitProjString, type Crs, type ProjParameters } from './crs.ts';
import { crsFromEpsg, geographicCodeOfDatum, geographicFromEpsg, isKnownEpsg } from './epsg.ts';
import { crsFromProjString } from './from-proj-string.ts';
import { identify } from './identify.ts';
import { projectionByName } from './methods.ts';
import { unplaceable } from './projector.ts';
import { child, childrenOf, parseWktTree, type WktNode } from './wkt-tree.ts';

const GEOGRAPHIC = ['GEOGCS', 'GEOGCRS', 'GEODCRS', 'BASEGEOGCRS', 'BASEGEODCRS', 'GEOGRAPHICCRS'];
const PROJECTED = ['PROJCS', 'PROJCRS', 'PROJECTEDCRS'];
const UNITS = ['UNIT', 'LENGTHUNIT', 'ANGLEUNIT'];
/** A bound on nesting that no real compound or bound CRS comes near. */
const MAX_WRAPPERS = 8;

const PARAMETER_NAMES: [key: string, pattern: RegExp][] = [
  ['lat_0', /^latitudeof(origin|naturalorigin|falseorigin|center|projectioncentre)$/],
  ['lon_0', /^(centralmeridian|longitudeof(origin|naturalorigin|falseorigin|center|projectioncentre))$/],
  ['lat_1', /^(standardparallel1|latitudeof(1st)?standardparallel)$/],
  ['lat_2', /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  ['k_0', /^scalefactor/],
  ['x_0', /^(falseeasting|eastingat)/],
  ['y_0', /^(falsenorthing|northingat)/],
  ['alpha', /^(azimuth|colatitudeofconeaxis)/],
  ['gamma', /^(rectifiedgridangle|anglefromrectifiedtoskewgrid|xyplanerotation)$/],
  ['h', /^(satelliteheight|height)$/],
];
const LENGTHS = new Set(['x_0', 'y_0', 'h']);

function epsgOf(node: WktNode | undefined): number | undefined {
  const [authority, code] = child(node, 'AUTHORITY', 'ID')?.values ?? [];
  return authority?.toUpperCase() === 'EPSG' ? Number(code) : undefined;
}

/** The size of the node's unit, in metres or radians. WKT 2 may state the unit on the axes instead. */
function unitOf(node: WktNode | undefined): number | undefined {
  const unit = child(node, ...UNITS) ?? child(child(node, 'AXIS'), ...UNITS);
  return unit && Number(unit.values[1]);
}

function degreesPer(radians: number | undefined): number | undefined {
  return radians && Number((radians / RADIANS_PER_DEGREE).toPrecision(12));
}

function horizontalPart(root: WktNode): WktNode {
  let node = root;
  for (
    let depth = 0;
    depth < MAX_WRAPPERS && /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/.test(node.keyword);
    depth++
  ) {
    node = node.children[0] ?? node;
  }
  return node;
}

function boundShift(root: WktNode): number[] | undefined {
  const operation = child(root, 'ABRIDGEDTRANSFORMATION');
  const values = childrenOf(operation, 'PARAMETER').map((parameter) => Number(parameter.values[1]));
  if (values.length !== 7) return values.length === 3 ? values : undefined;
  const sense = /coordinate frame/i.test(child(operation, 'METHOD')?.values[0] ?? '') ? -1 : 1;
  return [...values.slice(0, 3), ...values.slice(3, 6).map((angle) => angle * sense), (values[6] - 1) * 1e6];
}

function geographicPart(node: WktNode, name: string): Crs {
  const datum = child(node, 'DATUM', 'ENSEMBLE');
  const ellipsoid = child(datum, 'SPHEROID', 'ELLIPSOID');
  if (!datum || !ellipsoid) throw unplaceable(name, 'it names no ellipsoid');
  const meridian = child(node, 'PRIMEM');
  return {
    name,
    datumName: datum.values[0],
    geographicCode:
      geographicFromEpsg(epsgOf(node))?.epsg ?? geographicCodeOfDatum(datum.values[0], meridian?.values[0]),
    toWgs84: child(datum, 'TOWGS84')?.values.map(Number),
    parameters: {
      proj: 'longlat',
      a: Number(ellipsoid.values[1]) * (unitOf(ellipsoid) ?? 1),
      rf: Number(ellipsoid.values[2]),
      pm: Number(meridian?.values[1] ?? 0) * (degreesPer(unitOf(meridian)) ?? 1),
      to_meter: degreesPer(unitOf(node)) ?? 1,
    },
  };
}

function rotatedPole(conversion: WktNode, name: string): ProjParameters {
  const method = child(conversion, 'METHOD')?.values[0] ?? '';
  const [lat, lon, spin = 0] = childrenOf(conversion, 'PARAMETER').map((parameter) => Number(parameter.values[1]));
  const rotation = { proj: 'ob_tran', o_proj: 'longlat' };
  if (/netCDF/i.test(method)) return { ...rotation, o_lat_p: lat, o_lon_p: spin, lon_0: lon + 180 };
  if (/^pole rotation/i.test(method)) return { ...rotation, o_lat_p: -lat, o_lon_p: -spin, lon_0: lon };
  return projectionOf(conversion, name, 1, 1);
}

function projectionOf(
  conversion: WktNode,
  name: string,
  metresPerUnit: number,
  degreesPerUnit: number,
): ProjParameters {
  const method = child(conversion, 'PROJECTION', 'METHOD')?.values[0] ?? '';
  const inProjTerms = method.startsWith('PROJ ');
  const given: ProjParameters = {};
  for (const parameter of childrenOf(conversion, 'PARAMETER')) {
    const [label, value] = parameter.values;
    const key = inProjTerms ? label : PARAMETER_NAMES.find(([, pattern]) => pattern.test(plainName(label)))?.[0];
    if (!key) continue;
    const size = LENGTHS.has(key)
      ? (unitOf(parameter) ?? metresPerUnit)
      : (degreesPer(unitOf(parameter)) ?? degreesPerUnit);
    given[key] = Number(value) * (key === 'k_0' ? 1 : size);
  }
  const projection = inProjTerms
    ? { ...splitProjString(`proj=${method.slice(5)}`), ...given }
    : projectionByName(method, given);
  if (!projection) throw unplaceable(name, `the method “${method}” is not supported`);
  return projection;
}

/** Rasters put easting first whatever the CRS says, so only axes that point west or south matter. */
function axisOf(node: WktNode): ProjParameters {
  const directions = childrenOf(node, 'AXIS').map((axis) => axis.values[1]?.[0].toLowerCase());
  const axis = `${directions.slice(0, 2).join('')}u`;
  return ['wsu', 'swu', 'wnu', 'esu'].includes(axis) ? { axis } : {};
}

/** Reads WKT 1, in the OGC, GDAL or ESRI dialect, and WKT 2. */
export function crsFromWkt(text: string): Crs {
  const root = parseWktTree(text);
  if (!root) throw unplaceable(text.slice(0, 40), 'its WKT is incomplete');
  const node = horizontalPart(root);
  const name = node.values[0] ?? 'unnamed';
  const code = epsgOf(node);
  if (code && isKnownEpsg(code)) return crsFromEpsg(code);
  const projString =
    child(node, 'EXTENSION')?.values[1] ?? child(node, 'REMARK')?.values[0]?.split('PROJ CRS string: ')[1];
  if (projString?.includes('+proj=')) return crsFromProjString(projString, name);

  const baseNode = child(node, ...GEOGRAPHIC) ?? node;
  if (!GEOGRAPHIC.includes(baseNode.keyword)) throw unplaceable(name, 'it is a local system with no tie to the Earth');
  const base = geographicPart(baseNode, name);
  base.toWgs84 ??= boundShift(root);
  const deriving = child(node, 'DERIVINGCONVERSION');
  if (deriving) return { ...base, parameters: { ...base.parameters, ...rotatedPole(deriving, name) } };
  if (!PROJECTED.includes(node.keyword)) return identify(base);

  const unit = unitOf(node) ?? 1;
  const projection = projectionOf(child(node, 'CONVERSION') ?? node, name, unit, Number(base.parameters.to_meter));
  return identify({ ...base, parameters: { ...base.parameters, ...projection, ...axisOf(node), to_meter: unit } });
}
