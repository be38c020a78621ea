import fs from 'node:fs';
import path from 'node:path';
import { InputError, warning } from '../../shared/problem.ts';
import { isMember, isMemberHref, storedFileOf } from '../../shared/stac/archives.ts';
import { toRfc3339 } from '../../shared/stac/dates.ts';
import { assetsOf, linksOf, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { link } from '../../shared/stac/layout.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { destinationOf, sharedUpload, uploadOptionsFor } from '../../shared/tasks/destinations.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { copyNameAt, leaveOutEmptied, packingsOf } from '../documents/packings.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { readWhole, type Storage } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { fetchTo } from './download.ts';
import { locationOf, nodeFor, type Parcel, type Workbench } from './workbench.ts';

const UPLOADS_AT_ONCE = 4;

/** `href` is right only after a request, which finds the bucket's region. */
async function placeFor(
  { reader, process, isTrusted }: Workbench,
  item: StacDocument,
  fileName: string,
): Promise<{ storage: Storage; name: string; href(): string }> {
  const { path_template: template = '', s3_urls: keepsScheme } = uploadOptionsFor(process, item);
  if (!isTrusted && isUrl(reader.start) && !isUrl(template))
    throw new InputError(
      `the payload is remote, and names the local folder ${template}`,
      'Copy it to this machine, if you trust it.',
      'untrusted-input',
    );
  const destination = destinationOf(template, item, fileName);
  const { store, name } = parentOf({
    ...reader.storeOf(isUrl(destination) ? destination : path.resolve(destination)),
    anonymous: !isTrusted && reader.isStranger(destination),
  });
  const storage = await openStorage(store);
  return { storage, name, href: () => (keepsScheme ? undefined : storage.webUrlOf?.(name)) ?? storage.hrefOf(name) };
}

/** Uploads a file. Each destination takes the file of only one Item. */
async function send(bench: Workbench, { id, collection }: StacDocument, parcel: Parcel): Promise<void> {
  const { storage, name, source, options } = parcel;
  const uploaders = (bench.uploaders ??= new Map());
  const first = uploaders.get(storage.uriOf(name)) ?? { id, collection };
  if (first.id !== id || first.collection !== collection) throw sharedUpload(storage.uriOf(name), first.id);
  uploaders.set(storage.uriOf(name), first);
  await (bench.store ? bench.store(parcel) : storage.write(name, source, options));
}

const uploadsFor = (bench: Workbench, item: StacDocument): boolean =>
  bench.uploads && uploadOptionsFor(bench.process, item).path_template !== undefined;

export async function uploadAssets(bench: Workbench, item: StacDocument, keys?: string[]): Promise<StacDocument> {
  if (!uploadsFor(bench, item)) return item;
  const { headers, public_assets: open = [] } = uploadOptionsFor(bench.process, item);
  const [assets, files] = [{ ...item.assets }, new Map<string, string>()];
  const packings = packingsOf(nodeFor(bench, item));
  for (const key of keys ?? []) packings.delete(key);
  const local: { key: string; asset: StacAsset; file: string; name: string }[] = [];
  for (const [key, asset] of assetsOf(item)) {
    if (keys ? !keys.includes(key) : packings.has(key)) continue;
    const file =
      isUrl(asset.href) && !asset.href.startsWith('file:') ? asset.href : locationOf(bench, item, asset.href);
    if (isUrl(file) || !fs.existsSync(storedFileOf(file))) {
      bench.onProblem(
        warning(String(item.id), {
          code: 'task-warning',
          cause: 'an asset that is not a local file is not uploaded',
          fix: `Download “${key}” first, or leave it out.`,
        }),
      );
      continue;
    }
    const name = await copyNameAt(bench.reader, file);
    if ((files.get(name) ?? file) !== file)
      throw new InputError(
        `two assets of ${item.id} would be uploaded as ${name}`,
        'Give their files different names.',
        'path-taken',
      );
    files.set(name, file);
    local.push({ key, asset, file, name });
  }
  const uploadOne = async ({ key, asset, file, name }: (typeof local)[number]): Promise<[string, string]> => {
    const place = await placeFor(bench, item, name);
    // A disk takes over the file that it is given.
    const isSentAsItIs = place.storage.isRemote && !isMember(file);
    const draft = isSentAsItIs ? file : path.join(fs.mkdtempSync(path.join(bench.workdir, 'upload-')), name);
    if (isMember(file)) await fetchTo(draft, file, bench);
    else if (draft !== file) fs.copyFileSync(file, draft, fs.constants.COPYFILE_FICLONE);
    const options = {
      headers: { ContentType: asset.type, ...headers },
      isPublic: open === 'ALL' || open.includes(key),
    };
    await send(bench, item, { ...place, source: { file: draft }, options });
    if (draft !== file) fs.rmSync(path.dirname(draft), { recursive: true });
    bench.reader.aliases.set(place.href(), file);
    return [key, place.href()];
  };
  for await (const [key, href] of mapInOrder(local, UPLOADS_AT_ONCE, uploadOne)) assets[key] = { ...assets[key], href };
  leaveOutEmptied(assets, packings, (key) => !isMemberHref(assets[key].href));
  return { ...item, assets };
}

export async function uploadItem(bench: Workbench, item: StacDocument): Promise<StacDocument> {
  if (!uploadsFor(bench, item)) return item;
  const { storage, name, href } = await placeFor(bench, item, `${item.id}.json`);
  const entry = await storage.stat(name);
  const stored = entry && (parseJson(decodeText(await readWhole(storage, entry))) as StacDocument);
  const [now, own] = [toRfc3339(Date.now()), ['self', 'canonical']];
  const uploaded = {
    ...item,
    properties: {
      ...item.properties,
      created: stored?.properties?.created ?? item.properties?.created ?? now,
      updated: now,
    },
    links: [...linksOf(item).filter(({ rel }) => !own.includes(rel)), ...own.map((rel) => link(rel, href()))],
  };
  const options = { headers: uploadOptionsFor(bench.process, item).headers };
  const isUpdate = stored?.type === 'Feature' && stored.id === item.id;
  await send(bench, item, { storage, name, source: serialise(uploaded), options, isUpdate });
  return uploaded;
}
