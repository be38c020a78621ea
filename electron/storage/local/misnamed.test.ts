import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { degreeTile, folderWith } from '../../../test/support/files.ts';
import { propose } from '../../init/propose.ts';
import { jobsOfCollection } from '../../sources/registry.ts';
import { footprint } from '../../workers/one-file.ts';

/** Other systems refuse such names. */
const onLinux = test.runIf(process.platform === 'linux');

function withLatin1(names, folder) {
  const bytesOf = (name) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'latin1')]);
  for (const name of names) {
    fs.mkdirSync(bytesOf(path.dirname(name)), { recursive: true });
    fs.writeFileSync(bytesOf(name), degreeTile());
  }
  return folder;
}
const reading = (name) => ({ code: 'unreadable-name', cause: expect.stringContaining(`“${name}”`) });

onLinux.each([[undefined], [[{ depth: 2 }]]])(
  'a file and a folder named in Latin-1 are each one problem, and stop nothing, with splits %j',
  async (splits) => {
    const others = { 'a.tif': degreeTile(), 'real\uFFFD.tif': degreeTile(), 'z/é.tif': degreeTile() };
    const uri = withLatin1(['café.tif', 'Küste/2020/b.tif', 'noté.txt'], folderWith(others));
    const [ids, problems] = [[], []];
    const collection = { asset_storage: [{ uri, chunks: { splits } }] };
    for await (const { id } of jobsOfCollection(collection, { onProblem: (each) => problems.push(each) })) ids.push(id);
    expect(ids).toEqual(['a', 'real_', 'z_é']);
    expect(problems.sort((a, b) => (a.file < b.file ? -1 : 1))).toMatchObject([
      { severity: 'error', ...reading('Küste') },
      { severity: 'error', ...reading('café.tif') },
    ]);
  },
);

onLinux('the same cause is given for such a file when it is named, or is all that a folder holds', async () => {
  const uri = withLatin1(['café.tif'], folderWith({}));
  const refusal = { code: 'unreadable-name', message: expect.stringContaining('“café.tif”') };
  await expect(footprint(path.join(uri, 'caf\uFFFD.tif'))).rejects.toMatchObject(refusal);
  await expect(propose({ uri })).rejects.toMatchObject(refusal);
  await expect(footprint(path.join(uri, 'th\uFFFD.tif'))).rejects.toMatchObject({ code: 'not-found' });
});
