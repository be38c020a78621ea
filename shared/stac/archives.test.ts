import { expect, test } from 'vitest';
import { asGunzipped, asUnpacked, partsOfMemberHref } from './archives.ts';
import { hrefFrom, hrefWithin } from './hrefs.ts';

test.each([
  ['in/LC08.tar!/LC08_B1.TIF', 'in/LC08/LC08_B1.TIF'],
  ['S2A.zip!/S2A.SAFE/MTD.xml', 'S2A.SAFE/MTD.xml'],
  ['S2A.SAFE.ZIP!/S2A.SAFE/MTD.xml', 'S2A.SAFE/MTD.xml'],
  ['scene.tar.gz!/scene/a.tif', 'scene/a.tif'],
  ['dem.tif.zip!/dem.tif', 'dem.tif'],
  ['in/rain.grib2.gz!/rain.grib2', 'in/rain.grib2'],
  ['order.tgz!/part.zip!/a.nc.gz!/a.nc', 'order/part/a.nc'],
  ['cube.zarr.zip!', 'cube.zarr'],
  ['wow!/a.zip/b!.tif', 'wow!/a.zip/b!.tif'],
])('%s unpacks to %s', (path, unpacked) => expect(asUnpacked(path)).toBe(unpacked));

test('only a gzipped file loses its archive where sidecars are matched', () => {
  expect(asGunzipped('a.zip!/in/b.asc.gz!/b.asc')).toBe('a.zip!/in/b.asc');
});

// GDAL's spellings are those of its page on virtual file systems.
test.each([
  ['/data/a.zip!/in/b c.tif', '/vsizip//data/a.zip/in/b c.tif'],
  ['C:/data/a.TAR!/b.tif', '/vsitar/C:/data/a.TAR/b.tif'],
  ['s3://bucket/a.tgz!/b.tif', '/vsitar//vsis3/bucket/a.tgz/b.tif'],
  ['gs://bucket/a.nc.gz!/a.nc', '/vsigzip//vsigs/bucket/a.nc.gz'],
  ['https://example.com/a.zip!/b.tif', '/vsizip//vsicurl/https://example.com/a.zip/b.tif'],
  ['/data/a.tar!/@512_99', '/vsisubfile/512_99,/data/a.tar'],
  ['s3://b/a.tar.gz!/@512_99', '/vsisubfile/512_99,/vsigzip//vsis3/b/a.tar.gz'],
  ['/a.tar!/b.zip!/c.zip!/d.tif', '/vsizip/{/vsizip//vsitar//a.tar/b.zip/c.zip}/d.tif'],
])('%s has the href %s, from any folder', (uri, href) => {
  expect([hrefFrom('/data/catalog', uri), hrefFrom('/data/catalog', href)]).toEqual([href, href]);
  const { archive, inside } = partsOfMemberHref(href);
  expect(archive + inside).toBe(uri);
});

test('a web address escapes the archive’s name and not the member’s, which GDAL seeks as it stands', () => {
  expect(hrefWithin('https://example.com', 'a b.zip!/c d.tif')).toBe(
    '/vsizip//vsicurl/https://example.com/a%20b.zip/c d.tif',
  );
});

test('GDAL’s braces are understood, and so is a folder with an archive’s name', () => {
  expect(partsOfMemberHref('/vsizip/{/vsitar//a.tar/b.zip}/c.tif')).toEqual({
    archive: '/a.tar',
    inside: '!/b.zip!/c.tif',
  });
  expect(partsOfMemberHref('/vsizip//old.zip/a.zip/c.tif', (each) => each === '/old.zip').archive).toBe(
    '/old.zip/a.zip',
  );
  expect(['/vsizip//a.docx/c.tif', '/data/a.zip/c.tif'].map((href) => partsOfMemberHref(href))).toEqual([
    undefined,
    undefined,
  ]);
});
