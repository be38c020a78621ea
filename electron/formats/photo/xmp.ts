import { childElementsOf, ownTextOf, parseXml, type XmlElement } from '../../../shared/xml.ts';

function addProperties(element: XmlElement, properties: Record<string, string>): void {
  const children = childElementsOf(element);
  const text = children.length === 0 && ownTextOf(element);
  const own = [...Array.from(element.attributes, ({ name, value }) => [name, value]), [element.tagName, text || '']];
  for (const [name, value] of own)
    if (value && name.includes(':') && !/^(xmlns|xml|rdf):/.test(name)) properties[name] ??= value.trim();
  for (const child of children) addProperties(child, properties);
}

/**
 * The simple properties of an XMP packet, whether attributes or elements, by names like `drone-dji:GimbalYawDegree`.
 * The prefixes are kept, which exifreader drops, since `Camera:Yaw` and `DLS:Yaw` are angles of different devices.
 */
export function propertiesOfXmp(rdf: string): Record<string, string> {
  const properties: Record<string, string> = {};
  addProperties(parseXml(rdf.replaceAll('\0', ''), 'its XMP').document.documentElement!, properties);
  return properties;
}
