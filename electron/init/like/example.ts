import { InputError } from '../../../shared/problem.ts';
import { asUnpacked, isMemberHref, partsOfMemberHref } from '../../../shared/stac/archives.ts';
import { assetsOf, kindOf, type StacDocument } from '../../../shared/stac/document.ts';
import { isArchiveAsset } from '../../documents/packings.ts';
import { formatOf } from '../../formats/names.ts';
import type { Delivery } from '../common/delivery.ts';
import { groupingOf, candidateGroupings } from '../names/groupings.ts';
import { wordColumnsOf, segmentsOf } from '../names/columns.ts';
import {
  asOneFamily,
  familyOf,
  foldersFor,
  isDated,
  isAligned,
  PRODUCT_SORT_KEYS,
  stemsOf,
  type Family,
  type ListedFile,
} from '../names/families.ts';
import { wordsOf } from '../names/words.ts';

/** An asset of the example, with the path of its file in the source if the source has that file. */
export interface ExampleFile extends ListedFile {
  key: string;
  asset: Record<string, unknown>;
  isData: boolean;
}

/** A folder or file name with three digits in a row holds a date, a tile or an id, which B04 and R10m do not. */
const NAMES_AN_ITEM = /\d{3}/;
/** Where no part of an href names an Item, the file's name and its folder are compared. */
const FILE_AND_FOLDER = 2;

function pathIn(href: string): string {
  const member = partsOfMemberHref(href);
  const plain = member ? asUnpacked(member.archive + member.inside) : href;
  const path = plain.replace(/^\w\w+:\/\/|(?<=^https?:.*)[?#].*$/g, '').replaceAll('\\', '/');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function filesOfExample(example: StacDocument, { files }: Delivery): ExampleFile[] {
  if (kindOf(example) !== 'Item')
    throw new InputError(
      'the example is not a STAC Item',
      'Give one Item of the product, not its Collection.',
      'not-stac',
    );
  // A build adds the asset of the archive that an Item's files lie in.
  const isPacked = assetsOf(example).some(([, { href }]) => isMemberHref(href));
  const assets = assetsOf(example).filter(([, asset]) => !(isPacked && isArchiveAsset(asset)));
  return assets.map(([key, asset]) => {
    const path = pathIn(String(asset.href));
    const steps = path.split('/').filter((step) => !/^\.*$/.test(step));
    // A bare name like B04.tif is the same file only in the same folders.
    const itemStep = steps.findLastIndex((step) => NAMES_AN_ITEM.test(step));
    const ending = `/${steps.slice(itemStep >= 0 ? itemStep : -FILE_AND_FOLDER).join('/')}`;
    const own = files.find((file) => file.path.endsWith(ending));
    const isData = Boolean(own?.isData ?? formatOf({ path })) && !asset.roles?.includes('thumbnail');
    return { key, asset, isData, path: own?.path ?? `/${steps.join('/')}`, depth: own?.depth ?? steps.length - 1 };
  });
}

/**
 * The family of the source's rasters that are named as the example's are, grouped so that the example's make one Item.
 */
export async function familyLike(
  example: StacDocument,
  own: ListedFile[],
  delivery: Delivery,
): Promise<Family | undefined> {
  const paths = new Set(own.map(({ path }) => path));
  const rows = [...paths.keys()].map((_, row) => row);
  const holdsTogether = ({ groups, asset }: Pick<Family, 'groups' | 'asset'>): boolean =>
    rows.length > 1
      ? groups.some((group) => rows.every((row) => group.includes(row)))
      : !asset?.values[0] || !String(example.id).includes(asset.values[0]);
  const wantsDate = isDated({ columns: segmentsOf(stemsOf(own, 0)) ?? [] });
  const [first] = wordsOf(stemsOf(own, 0)[0]);
  let others: ListedFile[] = delivery.files.filter(({ isData, path }) => isData && !paths.has(path));
  // A first word that is in the Collection's id names the product, and not a place.
  if (wordsOf(String(example.collection).toLowerCase()).includes(first.toLowerCase()))
    others = others.filter((file) => wordsOf(stemsOf([file], 0)[0])[0] === first);
  let fallback: Family | undefined;
  for (const sortKey of [(): string => '', ...PRODUCT_SORT_KEYS]) {
    const keys = new Set(own.map(sortKey));
    const files = [
      ...new Map(own.map((file) => [file.path, file])).values(),
      ...(others = others.filter((file) => keys.has(sortKey(file)))),
    ];
    if (others.length === 0 && fallback) break;
    const natural = await asOneFamily(
      files,
      rows.length > 1 ? async (group) => (await delivery.checkOverlap(group)) ?? true : delivery.checkOverlap,
      true,
    );
    const isDatedEnough = (family: Pick<Family, 'columns'>): boolean => !wantsDate || isDated(family);
    if (natural && holdsTogether(natural) && isDatedEnough(natural) && (isAligned(natural) || natural.asset))
      return natural;
    const folders = foldersFor(files);
    const segments = segmentsOf(stemsOf(files, folders));
    const grouping =
      segments &&
      (rows.length > 1
        ? candidateGroupings(segments).find(holdsTogether)
        : groupingOf(segments.flatMap(wordColumnsOf)));
    const forced = grouping && isDatedEnough(grouping) ? familyOf(files, folders, grouping) : undefined;
    if (forced && (!fallback || (isAligned(forced) && !isAligned(fallback)))) fallback = forced;
  }
  return fallback;
}
