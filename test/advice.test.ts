import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/files.ts';

/** An order to remove something, within a text that goes on to a full stop. It captures what is to be removed. */
const ORDER =
  /(?:(?<=['`>]|[.:] |^\s+)(?:Remove|Delete|Erase|Discard)|(?<=, |\bor |\band |\bthen )(?:remove|delete|erase|discard)) ([^,.'`;=]+)(?=[^'`;]*\.(?:['`<]|$))/gm;
/** What a message may advise removing. A bare “it” is not here, since in a problem that is the file. */
const NO_FILE = /\b(entry|row|link|edit|field|setting|URL|list_folders|stac_extensions|copy on the server)\b/;

const faultsIn = (source) =>
  [...source.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '').matchAll(ORDER)]
    .filter(([, object]) => !NO_FILE.test(object) || /\bfile\b/.test(object))
    .map(([order]) => order);

test('the search finds advice to remove a file, however it is put', () => {
  const wrong = ['Remove it, or filter it out.', 'Correct or remove that file.', 'It is stale. Delete ${name}.'];
  expect(wrong.map((fix) => faultsIn(`fix: \`${fix}\`,`).length)).toEqual([1, 1, 1]);
  expect(faultsIn("fix: 'Correct or remove the link.', // and remove it")).toEqual([]);
});

test('no message advises removing a file', () => {
  const sources = ['electron', 'shared', 'renderer']
    .flatMap((folder) =>
      fs.readdirSync(path.join(ROOT, folder), { recursive: true }).map((name) => path.join(folder, name)),
    )
    .filter((name) => /(?<!\.test)\.tsx?$/.test(name));
  expect(sources.length).toBeGreaterThan(500);
  expect(
    sources.flatMap((name) =>
      faultsIn(fs.readFileSync(path.join(ROOT, name), 'utf8')).map((order) => `${name}: ${order}`),
    ),
  ).toEqual([]);
});
