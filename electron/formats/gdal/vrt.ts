// GDAL's virtual rasters as text. One describes a file's pixels, and can give them another place or mask.
import type { Affine } from '../../../shared/footprint/trace.ts';
import type { ControlPoint } from '../../datasets/control-points.ts';
import type { Georeference } from '../../datasets/georeference.ts';
import { itemsOfRpc, type Rpc } from '../../datasets/rpc.ts';
import { readAuxXml } from '../geotiff/gdal-xml.ts';

export const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
export const unescaped = (text: string): string =>
  text.replace(/&(quot|apos|lt|gt|amp|#\d+);/g, (_, name: string) =>
    name.startsWith('#')
      ? String.fromCharCode(Number(name.slice(1)))
      : ({ quot: '"', apos: "'", lt: '<', gt: '>' }[name] ?? '&'),
  );

export const metadataXml = (items: Record<string, string>, domain = ''): string =>
  `<Metadata domain="${domain}">${Object.entries(items)
    .map(([key, value]) => `<MDI key="${escaped(key)}">${escaped(value)}</MDI>`)
    .join('')}</Metadata>`;

const SRS = /<SRS\b[^>]*>([^<]*)<\/SRS>/;
const TRANSFORM = /<GeoTransform>[^<]*<\/GeoTransform>/;
const GCPS = /<GCPList\b([^>]*)>([^]*?)<\/GCPList>/;
const RPCS = /<Metadata domain="RPC">[^]*?<\/Metadata>/;
/** A band's own mask, or the dataset's. */
const MASKS = /<MaskBand>[^]*?<\/MaskBand>/g;

export class Vrt {
  /** What the VRT says of the whole dataset, from its opening tag to its first band. */
  private head: string;
  private body: string;

  constructor(text: string) {
    const cut = text.search(/<VRTRasterBand\b/);
    this.head = text.slice(0, cut);
    this.body = text.slice(cut);
  }

  get text(): string {
    return this.head + this.body;
  }

  get size(): [width: number, height: number] {
    const along = (axis: string): number => Number(new RegExp(`raster${axis}Size="(\\d+)"`).exec(this.head)![1]);
    return [along('X'), along('Y')];
  }

  get bands(): { nodata?: string; isAlpha: boolean }[] {
    return this.body
      .replace(MASKS, '')
      .split(/<VRTRasterBand\b/)
      .slice(1)
      .map((band) => ({
        nodata: /<NoDataValue>([^<]*)/.exec(band)?.[1],
        isAlpha: band.includes('<ColorInterp>Alpha<'),
      }));
  }

  /** A VRT has the elements of an `.aux.xml` file. */
  get georeference(): Georeference {
    const elements = [TRANSFORM, GCPS, RPCS].map((element) => element.exec(this.head)?.[0] ?? '');
    return readAuxXml(`<PAMDataset>${elements.join('')}</PAMDataset>`).georeference;
  }

  /** The dataset's CRS as WKT, or that of its control points. */
  get srs(): string | undefined {
    const text = SRS.exec(this.head)?.[1] || /Projection="([^"]*)"/.exec(GCPS.exec(this.head)?.[1] ?? '')?.[1];
    return text ? unescaped(text) : undefined;
  }

  setSrs(srs: string): void {
    const points = TRANSFORM.test(this.head) ? undefined : GCPS.exec(this.head)?.[2];
    if (points) this.replace([SRS, GCPS], `<GCPList Projection="${escaped(srs)}">${points}</GCPList>`);
    else this.replace([SRS], `<SRS>${escaped(srs)}</SRS>`);
  }

  setTransform([a, b, c, d, e, f]: Affine): void {
    this.replace([TRANSFORM, GCPS], `<GeoTransform>${[c, a, b, f, d, e].join()}</GeoTransform>`);
  }

  setControlPoints(points: ControlPoint[]): void {
    const list = points.map(
      ({ pixel, ground }, at) =>
        `<GCP Id="${at + 1}" Pixel="${pixel[0]}" Line="${pixel[1]}" X="${ground[0]}" Y="${ground[1]}"/>`,
    );
    this.replace([TRANSFORM, GCPS], `<GCPList>${list.join('')}</GCPList>`);
  }

  setRpc(rpc: Rpc): void {
    this.replace([RPCS], metadataXml(itemsOfRpc(rpc), 'RPC'));
  }

  /** `name` is of a raster beside the VRT, whose first band is the mask. */
  setMask(name: string): void {
    const source = `<SimpleSource><SourceFilename relativeToVRT="1">${name}</SourceFilename><SourceBand>1</SourceBand></SimpleSource>`;
    this.body = this.body
      .replace(MASKS, '')
      .replace(/<\/VRTDataset>\s*$/, `<MaskBand><VRTRasterBand dataType="Byte">${source}</VRTRasterBand></MaskBand>$&`);
  }

  private replace(elements: RegExp[], xml: string): void {
    this.head = elements.reduce((head, element) => head.replace(element, ''), this.head) + xml;
  }
}
