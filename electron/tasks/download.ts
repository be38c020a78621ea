import fs from 'node:fs';
import path from 'node:path';
import { adviceOf, InputError, warning } from '../../shared/problem.ts';
import { isMemberHref } from '../../shared/stac/archives.ts';
import { assetsOf, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { copyNameAt, leaveOutEmptied, packingsOf } from '../documents/packings.ts';
import { limiter } from '../runtime/streams.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { download } from '../storage/common/storage.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { rename } from '../storage/local/disk.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import type { DownloadConfig } from './task.ts';
import { fileFor, locationOf, nodeFor, type Workbench } from './workbench.ts';

const ITEM_FILE = 'item.json';
const inTurn = limiter(8);

function hrefOf(asset: StacAsset, { alternate_assets: names = [] }: DownloadConfig): string {
  const alternates = (asset.alternate ?? {}) as Record<string, { href?: string } | undefined>;
  return names.map((name) => alternates[name]?.href).find(Boolean) ?? asset.href;
}

export async function fetchTo(
  file: string,
  location: string,
  { reader }: Workbench,
  config: DownloadConfig = {},
): Promise<void> {
  if (file === location || (fs.existsSync(file) && !config.overwrite)) return;
  const { store, name } = parentOf({
    ...reader.storeOf(location),
    ...(config.s3_requester_pays && { requester_pays: true }),
  });
  const storage = await openStorage(store);
  const entry = await storage.stat(name);
  if (!entry) throw new InputError('it does not exist', 'Correct the href.', 'not-found');
  const draft = `${file}.part`;
  try {
    await download(storage, entry, draft);
    rename(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

export async function downloadAssets(
  bench: Workbench,
  item: StacDocument,
  config: DownloadConfig = {},
): Promise<StacDocument> {
  const { include = [], exclude = [], path_template: template } = config;
  if (include.length > 0 && exclude.length > 0)
    throw new InputError('a download has both include and exclude', 'Give one of them.', 'invalid-option');
  const packings = packingsOf(nodeFor(bench, item));
  for (const key of include) packings.delete(key);
  const chosen = assetsOf(item).filter(([key]) =>
    include.length > 0 ? include.includes(key) : !exclude.includes(key) && !packings.has(key),
  );
  const taken = new Set([ITEM_FILE]);
  const locations = await Promise.all(
    chosen.map(([, asset]) => bench.reader.settled(locationOf(bench, item, hrefOf(asset, config)))),
  );
  const names = await Promise.all(locations.map((location) => copyNameAt(bench.reader, location)));
  const planned = chosen.map(([key, asset], i) => {
    const location = locations[i];
    const name = config.file_name_strategy?.toLowerCase() === 'key' ? key + path.extname(names[i]) : names[i];
    if (taken.size === taken.add(name.toLowerCase()).size)
      throw new InputError(
        `two files of ${item.id} would be named ${name}`,
        'Set file_name_strategy to key.',
        'path-taken',
      );
    return { key, asset, location, file: fileFor(bench, item, name, template) };
  });
  const [assets, relative] = [{ ...item.assets }, { ...item.assets }];
  const faults: string[] = [];
  const fetchOne = async ({ key, asset, location, file }: (typeof planned)[number]): Promise<void> => {
    if (config.fail_fast && faults.length > 0) return;
    try {
      await fetchTo(file, location, bench, config);
      [assets[key], relative[key]] = [file, `./${path.basename(file)}`].map((href) => ({ ...asset, href }));
    } catch (error) {
      if (!config.warn) return void faults.push(`${key} (${withoutSecrets(location)}: ${adviceOf(error).cause})`);
      bench.onProblem(warning(withoutSecrets(location), adviceOf(error)));
      for (const each of [assets, relative]) delete each[key];
    }
  };
  await Promise.all(planned.map((each) => inTurn(() => fetchOne(each))));
  if (faults.length > 0)
    throw new InputError(
      `these assets cannot be downloaded: ${faults.sort().join(', ')}`,
      'Correct their hrefs, or the credentials.',
      'download-failed',
    );
  for (const each of [assets, relative])
    leaveOutEmptied(each, packings, (key) => key in assets && !isMemberHref(assets[key].href));
  writeAtomically(fileFor(bench, item, ITEM_FILE, template), serialise({ ...item, assets: relative }));
  return { ...item, assets };
}
