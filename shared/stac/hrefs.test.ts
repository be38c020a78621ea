import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hrefFrom, hrefWithin, relativePath } from './hrefs.ts';

test.each([
  ['/out/c', '/data/a b%20+é.tif', '../../data/a b%20+é.tif'],
  ['/out/c', '/data/a#1.tif', '/data/a#1.tif'],
  ['/x#y/out', '/x#y/a.tif', '../a.tif'],
  ['C:\\out/c', 'c:\\data\\a b.tif', '../../data/a b.tif'],
  ['C:\\/c', 'C:\\a.tif', '../a.tif'],
  ['C:\\out', 'D:\\data\\a b.tif', 'D:/data/a b.tif'],
  ['\\\\host\\share\\out', '\\\\host\\share\\data\\a.tif', '../data/a.tif'],
  ['\\\\host\\share\\out', '\\\\host\\other\\a.tif', '//host/other/a.tif'],
  ['\\\\host\\share\\out', '\\\\far\\share\\a.tif', '//far/share/a.tif'],
  ['C:\\out', '\\\\host\\share\\a.tif', '//host/share/a.tif'],
  ['\\\\?\\UNC\\host\\share\\out', '\\\\host\\share\\a.tif', '../a.tif'],
  ['\\\\?\\C:\\out', 'C:\\a.tif', '../a.tif'],
])('from %s, %s is %s', (folder, target, href) => expect(hrefFrom(folder, target)).toBe(href));

test('only a web URL is percent-encoded', () => {
  expect(['https://h/s/', 's3://b/s', '/s', 'D:\\'].map((base) => hrefWithin(base, 'a b+%#.tif'))).toEqual([
    'https://h/s/a%20b%2B%25%23.tif',
    's3://b/s/a b+%#.tif',
    '/s/a b+%#.tif',
    'D:/a b+%#.tif',
  ]);
});

test('the way between two plain paths is the one that Node finds', () => {
  const paths = fc.array(fc.constantFrom('a', 'ab', 'b', 'é #'), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(paths, paths, (from, to) => {
      const [folder, target] = [`/${from.join('/')}`, `/${to.join('/')}`];
      expect(relativePath(folder, target).replace(/^\.\/|\/$/g, '')).toBe(path.posix.relative(folder, target));
    }),
  );
});
