import { expect, test } from 'vitest';
import { folderWith } from '../../../test/support/files.ts';
import { listCollection } from './list-collection.ts';

// In a bucket, any gap stops a build that would remove an Item.
test('a header with no data file is a warning, and no gap in the listing', async () => {
  const [problems, gaps] = [[], []];
  const setting = { onProblem: (problem) => problems.push(problem), onGap: (uri) => gaps.push(uri) };
  const listing = listCollection([{ uri: folderWith({ 'a.hdr': 'ENVI\nsamples = 2\n' }) }], setting);
  while (!(await listing.next()).done);
  expect([problems, gaps]).toMatchObject([[{ severity: 'warning', code: 'missing-sidecar' }], []]);
});
