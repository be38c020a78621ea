import { parseCrs } from '../../../shared/crs/parse.ts';
import { hasCode, InputError } from '../../../shared/problem.ts';
import { childElementsOf, ownTextOf, parseXml, type ParsedXml, type XmlElement } from '../../../shared/xml.ts';
import { fromGdalOrder, type Georeference } from '../../datasets/georeference.ts';
import { rpcFromItems } from '../../datasets/rpc.ts';

/** Items by name: of the dataset, and of each band from 0. */
export interface Metadata {
  dataset: Record<string, string>;
  bands: Record<string, string>[];
}

const AUX_XML = 'its .aux.xml file';
/** The elements of a PAMRasterBand, by the name that the GDAL_METADATA tag has for each. */
const BAND_ITEMS = {
  nodata: 'NoDataValue',
  description: 'Description',
  scale: 'Scale',
  offset: 'Offset',
  unittype: 'UnitType',
};

const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent ? childElementsOf(parent).filter(({ tagName }) => tagName === name) : [];

const attributeOf = (element: XmlElement | undefined, name: string): string | undefined =>
  element?.getAttribute(name)?.trim();

function childTextOf(parent: XmlElement | undefined, name: string): string | undefined {
  const [child] = childrenOf(parent, name);
  return child && ownTextOf(child);
}

function rootOf({ document }: ParsedXml, name: string): XmlElement | undefined {
  return document.documentElement?.tagName === name ? document.documentElement : undefined;
}

/** The GDAL_METADATA tag. The tag is optional, so XML that cannot be read counts as empty. */
export function readMetadataTag(xml: string | undefined): Metadata {
  const metadata: Metadata = { dataset: {}, bands: [] };
  let root: XmlElement | undefined;
  try {
    root = xml ? rootOf(parseXml(xml, 'its metadata'), 'GDALMetadata') : undefined;
  } catch (error) {
    if (!hasCode(error, 'malformed-xml')) throw error;
  }
  for (const item of childrenOf(root, 'Item')) {
    const band = attributeOf(item, 'sample');
    const owner = band === undefined ? metadata.dataset : (metadata.bands[Number(band)] ??= {});
    owner[attributeOf(item, 'role') ?? attributeOf(item, 'name') ?? ''] = ownTextOf(item);
  }
  return metadata;
}

function itemsOf(domains: XmlElement[]): Record<string, string> {
  const items = domains.flatMap((domain) => childrenOf(domain, 'MDI'));
  return Object.fromEntries(items.map((item) => [attributeOf(item, 'key'), ownTextOf(item)]));
}

function georeferenceOf(dataset: XmlElement | undefined): Georeference {
  const [list] = childrenOf(dataset, 'GCPList');
  const points = childrenOf(list, 'GCP');
  const transform = childTextOf(dataset, 'GeoTransform');
  const wkt = childTextOf(dataset, 'SRS') || attributeOf(list, 'Projection');
  const rpc = childrenOf(dataset, 'Metadata').find((domain) => attributeOf(domain, 'domain') === 'RPC');
  const pair = (point: XmlElement, x: string, y: string): [number, number] => [
    Number(attributeOf(point, x)),
    Number(attributeOf(point, y)),
  ];
  return {
    transform: transform ? fromGdalOrder(transform.split(',').map(Number)) : undefined,
    controlPoints:
      points.length > 0
        ? points.map((point) => ({ pixel: pair(point, 'Pixel', 'Line'), ground: pair(point, 'X', 'Y') }))
        : undefined,
    rpc: rpc && rpcFromItems(itemsOf([rpc]), AUX_XML),
    crs: () => (wkt ? parseCrs(wkt) : undefined),
  };
}

/** A `.aux.xml` file. A band's nodata value is its item `nodata`. */
export function readAuxXml(xml: string): Metadata & { georeference: Georeference } {
  const refusal = (detail: string): InputError =>
    new InputError(
      `${AUX_XML} is not valid XML (${detail})`,
      'Correct that file, or rename it so that it is not read.',
      'malformed-xml',
    );
  const parsed = parseXml(xml, AUX_XML, refusal);
  if (parsed.flaw) throw refusal(parsed.flaw);
  const dataset = rootOf(parsed, 'PAMDataset');
  const bands: Metadata['bands'] = [];
  for (const band of childrenOf(dataset, 'PAMRasterBand')) {
    const items = Object.entries(BAND_ITEMS).map(([key, name]) => [key, childTextOf(band, name)]);
    bands[Number(attributeOf(band, 'band')) - 1] = Object.fromEntries(items.filter(([, text]) => text !== undefined));
  }
  return { dataset: itemsOf(childrenOf(dataset, 'Metadata')), bands, georeference: georeferenceOf(dataset) };
}
