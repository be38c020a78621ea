import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { RECIPE_PAGES } from '../scripts/docs/recipe-reference.ts';
import { ROOT } from './support/files.ts';

test.each(Object.keys(RECIPE_PAGES))('docs/%s is what npm run generate:docs writes', (name) => {
  expect(fs.readFileSync(path.join(ROOT, 'docs', name), 'utf8')).toBe(RECIPE_PAGES[name]);
});

test('every link in the docs leads to a file', () => {
  const pages = [
    'README.md',
    ...fs
      .readdirSync(path.join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const targets = pages.flatMap((page) =>
    [...fs.readFileSync(path.join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, href]) =>
      path.join(ROOT, path.dirname(page), href),
    ),
  );
  expect(targets.length).toBeGreaterThan(pages.length);
  expect(targets.filter((target) => !fs.existsSync(target))).toEqual([]);
});
