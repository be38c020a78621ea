import type { ElementListener } from './elements.ts';
import { instantIn, type Reading, type TrackLayer } from './layer.ts';

/** The document, a Document or a Folder. */
interface Container {
  layer: TrackLayer;
  /** The time that holds for the placemarks within which state none, as each element's name and text. */
  times: [element: string, text: string][];
}

/** KML's types of a SimpleField, by the names that Arrow has for them. */
const TYPES: Record<string, string | undefined> = {
  int: 'int32',
  uint: 'uint32',
  short: 'int16',
  ushort: 'uint16',
  float: 'float',
  double: 'double',
  bool: 'boolean',
};
/** A placemark's own columns, named as GDAL names them. */
const COLUMNS: Record<string, string | undefined> = { name: 'Name', description: 'description' };
const TIME_COLUMNS: Record<string, string | undefined> = { when: 'timestamp', begin: 'begin', end: 'end' };

const isContainer = (name?: string): boolean => name === 'Folder' || name === 'Document';

/** Each Folder or Document is a layer of the placemarks that lie directly in it. */
export class KmlListener implements ElementListener {
  private readonly containers: Container[];
  private readonly fieldTypes = new Map<string, string>();
  /** Set within a Placemark. */
  private placemark?: { hasTime: boolean };
  private track: number[] = [];
  private location: Record<string, string | undefined> = {};

  /** `name` is for a layer that has none of its own. */
  constructor(
    private readonly reading: Reading,
    name: string,
  ) {
    this.containers = [{ layer: reading.addLayer(name), times: [] }];
  }

  open(path: string[], attribute: (name: string) => string | undefined): void {
    const [name, { layer }] = [path.at(-1)!, this.containers.at(-1)!];
    if (isContainer(name)) this.containers.push({ layer: this.reading.addLayer(layer.name), times: [] });
    else if (name === 'Placemark') this.placemark = { hasTime: false };
    else if (name === 'GroundOverlay' || name === 'PhotoOverlay') this.reading.overlays++;
    else if (/^Simple(Array)?Field$/.test(name))
      this.fieldTypes.set(attribute('name') ?? '', TYPES[attribute('type') ?? ''] ?? 'string');
    else if (this.placemark && /^(Simple(Array)?)?Data$/.test(name) && attribute('name')) {
      const column = attribute('name')!;
      layer.types.set(column, name === 'SimpleArrayData' ? 'list' : (this.fieldTypes.get(column) ?? 'string'));
    }
  }

  close(path: string[], text: string): void {
    const [name, parent, owner] = [path.at(-1)!, path.at(-2), path.at(-3)];
    const container = this.containers.at(-1)!;
    if (isContainer(name)) this.containers.pop();
    else if (this.placemark) this.closeInPlacemark(container.layer, name, parent, owner, text);
    else if (name === 'name' && isContainer(parent) && text) container.layer.name = text;
    else if (name === 'href' && owner === 'NetworkLink') this.reading.links.push(text);
    else if (Object.hasOwn(TIME_COLUMNS, name) && isContainer(owner)) container.times.push([name, text]);
  }

  private closeInPlacemark(layer: TrackLayer, name: string, parent = '', owner = '', text = ''): void {
    if (name === 'coord') {
      // A track has an empty position for a time at which it has none.
      if (text) layer.push(this.track, ...(text.split(/[\s,]+/, 2) as [string, string]));
    } else if (name === 'coordinates') {
      const xy: number[] = [];
      for (const tuple of text ? text.replace(/\s*,\s*/g, ',').split(/\s+/) : [])
        layer.push(xy, ...(tuple.split(',', 2) as [string, string]));
      layer.add(xy, parent === 'Point' ? 'points' : parent === 'LinearRing' ? 'ring' : 'line');
    } else if (Object.hasOwn(TIME_COLUMNS, name)) {
      // A camera has times too, which say how to view the placemark.
      if (parent !== 'Track' && owner !== 'Placemark') return;
      this.addTime(layer, name, text);
      if (parent !== 'Track') layer.types.set(TIME_COLUMNS[name]!, 'timestamp');
    } else if (parent === 'Location') this.location[name] = text;
    else if (name === 'Location' && !owner.endsWith('Track')) {
      const xy: number[] = [];
      layer.push(xy, this.location.longitude, this.location.latitude);
      layer.add(xy, 'points');
    } else if (name === 'Track') layer.add(this.track.splice(0), 'line');
    else if (parent === 'Placemark' && Object.hasOwn(COLUMNS, name)) layer.types.set(COLUMNS[name]!, 'string');
    else if (name === 'Placemark') this.closePlacemark(layer);
  }

  private closePlacemark(layer: TrackLayer): void {
    const inherited = this.placemark!.hasTime ? undefined : this.containers.findLast(({ times }) => times.length > 0);
    for (const [element, text] of inherited?.times ?? []) this.addTime(layer, element, text);
    layer.featureCount++;
    this.placemark = undefined;
  }

  private addTime(layer: TrackLayer, element: string, text: string): void {
    layer.addTime(text, instantIn(text, element === 'end'));
    this.placemark!.hasTime ||= text !== '';
  }
}
