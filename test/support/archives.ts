import { gzipSync } from 'node:zlib';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { Header } from 'tar/header';
import { Pax } from 'tar/pax';

export const PACKED_AT = new Date('2023-03-04T05:06:08Z');

/** `options` are zip.js's, such as `level: 0` to store, `zip64` and `password`. */
export async function zipOf(files, options = {}) {
  const settings = { useWebWorkers: false, lastModDate: PACKED_AT, filenameValidation: 'tolerant', ...options };
  const writer = new ZipWriter(new Uint8ArrayWriter(), settings);
  for (const [name, contents] of Object.entries(files))
    await writer.add(name, new Uint8ArrayReader(new Uint8Array(Buffer.from(contents))));
  return Buffer.from(await writer.close());
}

/** `files` may be a list of pairs, so that a name can repeat. Contents like `{ linkTo }` make a symbolic link. */
export function tarOf(files) {
  const blocks = (Array.isArray(files) ? files : Object.entries(files)).flatMap(([path, contents]) => {
    const body = Buffer.from(contents.linkTo ? '' : contents);
    const type = contents.linkTo ? 'SymbolicLink' : 'File';
    const header = new Header({
      path,
      type,
      linkpath: contents.linkTo,
      size: body.length,
      mode: 0o644,
      mtime: PACKED_AT,
    });
    const needsPax = header.encode();
    return [...(needsPax ? [new Pax({ path }).encode()] : []), header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** The ways to pack a folder, by a description, with the ending of the archive's name. */
export const PACKINGS = {
  'a zip': ['.zip', zipOf],
  'a stored zip64': ['.zip', (files) => zipOf(files, { level: 0, zip64: true })],
  'a tar': ['.tar', tarOf],
  'a tar.gz': ['.tar.gz', (files) => gzipSync(tarOf(files))],
};

export const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, contents]) => [`${folder}/${name}`, contents]));

/** An Item less all that tells where its files lie. */
export const whereverItLies = ({
  links: _,
  stac_extensions: extensions,
  assets: { archive: __, ...assets },
  ...item
}) => ({
  ...item,
  // The archive's own size may be the Item's one use of this extension.
  stac_extensions: extensions.filter((url) => !url.includes('/file/')),
  assets: Object.fromEntries(Object.entries(assets).map(([key, { href: _href, ...asset }]) => [key, asset])),
});
