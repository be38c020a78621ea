import fs from 'node:fs';
import path from 'node:path';
import { startWebStore } from '../test/support/web-store.ts';
import { inputs, ours, outputOf, peer, race, ratio, row, shown, table, warmed } from './support.ts';

const MILLION = 1_000_000;
const PAGE_LENGTH = 1000;

/** An S3 listing of a million keys, made up as it is asked for. */
function listingPage(url: string): string {
  const first = Number(new URL(url, 'http://127.0.0.1').searchParams.get('continuation-token') ?? 0);
  const contents = Array.from({ length: PAGE_LENGTH }, (_, i) => {
    const key = `scenes/${String(first / PAGE_LENGTH).padStart(4, '0')}/scene_${String(first + i).padStart(7, '0')}_20240501.tif`;
    return `<Contents><Key>${key}</Key><Size>1000</Size><ETag>"${i}"</ETag><LastModified>2024-05-01T00:00:00Z</LastModified></Contents>`;
  });
  const next =
    first + PAGE_LENGTH < MILLION ? `<NextContinuationToken>${first + PAGE_LENGTH}</NextContinuationToken>` : '';
  return `<ListBucketResult>${contents.join('')}${next}</ListBucketResult>`;
}

function makeNames(folder: string): void {
  for (let i = 0; i < MILLION; i++)
    fs.writeFileSync(path.join(folder, `scene_${String(i).padStart(7, '0')}_20240501.tif`), '');
}

export async function benchScale(): Promise<void> {
  const tiles = (count: number): Promise<string> =>
    inputs(`tiles-${count}`, (folder) => outputOf(peer('make_tiles.py', folder, String(count))));
  const [few, many, names] = [await tiles(10_000), await tiles(100_000), await inputs('names', makeNames)];
  // Nothing is deleted until the end, since a disk that is still deleting slows the next run.
  const outputs = fs.mkdtempSync(path.join(path.dirname(few), 'output-'));
  let last = '';
  const fresh = (): string => (last = fs.mkdtempSync(path.join(outputs, 'run-')));
  const bucket = await startWebStore({}, (request, response) => response.end(listingPage(request.url)));
  try {
    const [mine, same, theirs] = await race([
      () => ours('build', warmed(few), '-o', fresh()),
      () => ours('build', few, '-o', last),
      () => peer('peer_catalog.py', warmed(few), fresh()),
    ]);
    const withOneTouched = (): string => (
      fs.utimesSync(path.join(many, '050', 't500_20240501.tif'), new Date(), new Date()),
      many
    );
    const [large, again, touched] = await race(
      [
        () => ours('build', warmed(many), '-o', fresh()),
        () => ours('build', many, '-o', last),
        () => ours('build', withOneTouched(), '-o', last),
      ],
      1,
    );
    table('Task', 'Stacsmith', 'Beside');
    row('Build 10,000 Items', shown(mine), `rio-stac with pystac: ${shown(theirs)}; ${ratio(mine, theirs)} faster`);
    row('The same again, unchanged', shown(same), `${ratio(same, mine)} faster`);
    row('Build 100,000 Items', shown(large), `${ratio(mine, large)} the time of 10,000`);
    row('The same again, unchanged', shown(again), `${ratio(again, large)} faster`);
    row('The same with one file changed', shown(touched), `${ratio(touched, large)} faster`);
    const chunked = await race(
      [
        () => ours('chunks', names, '-o', fresh()),
        () => ours('chunks', 's3://bucket', '--endpoint', bucket.url, '--anonymous', '-o', fresh()),
      ],
      1,
    );
    row('Chunk a million names in one folder', shown(chunked[0]), '');
    row('Chunk a million keys of a loopback S3', shown(chunked[1]), '');
  } finally {
    bucket.stop();
    fs.rmSync(outputs, { recursive: true });
  }
}
