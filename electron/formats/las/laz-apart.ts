import { packageFile } from '../../runtime/package-root.ts';
import { Pool } from '../../runtime/pool.ts';
import type { LazRequest } from './laz-thread.ts';
import type { Compressed } from './laz.ts';

const pool = new Pool<LazRequest, Uint8Array | undefined>(packageFile('dist', 'node', 'laz-thread.cjs'), 1, {
  execArgv: [],
});
let streams = 0;

/** `decompress` on a thread of its own, which works on the next batch while the caller looks at the last. */
export async function* decompressApart(compressed: Compressed): AsyncGenerator<Uint8Array, void> {
  const stream = streams++;
  const ask = (request: Omit<LazRequest, 'stream'>): Promise<Uint8Array | undefined> => {
    const answer = pool.run({ stream, ...request }, { isBrief: true });
    // An answer that was asked for ahead may never be awaited.
    answer.catch(() => undefined);
    return answer;
  };
  try {
    const ahead = [ask({ compressed }), ask({})];
    for (let batch = await ahead.shift(); batch; batch = await ahead.shift()) {
      ahead.push(ask({}));
      yield batch;
    }
  } finally {
    void ask({ ends: true });
  }
}
