import { asFolder, type SplitRule } from '../../../shared/recipe/source-schema.ts';
import { compilePattern } from '../../../shared/values/python-pattern.ts';
import { datasetAt } from '../../formats/names.ts';
import { isFile, nameOf, type Storage } from '../../storage/common/storage.ts';
import type { Split } from '../common/listing.ts';

const depthOf = (folder: string): number => folder.split('/').length - 1;

/** The splits of a source in a stable order. Where rules overlap, the one with the longest prefix holds. */
export async function* splitsOf(storage: Storage, written: SplitRule[] = []): AsyncGenerator<Split> {
  const rules = (written.length > 0 ? written : [{ depth: 0 }])
    .map(({ prefix, depth, folder_matches }: SplitRule) => ({
      prefix: asFolder(prefix),
      depth,
      names: folder_matches ? compilePattern(folder_matches) : undefined,
    }))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const ruleFor = (folder: string): (typeof rules)[number] | undefined => {
    const rule = rules.find(({ prefix }) => folder.startsWith(prefix));
    const names = rule ? folder.split('/').slice(depthOf(rule.prefix), Math.min(rule.depth, depthOf(folder))) : [];
    return names.every((name) => rule!.names?.test(name) ?? true) ? rule : undefined;
  };
  const leadsToRule = (folder: string): boolean =>
    rules.some(({ prefix }) => prefix !== folder && prefix.startsWith(folder));

  async function* visit(folder: string): AsyncGenerator<Split> {
    const rule = ruleFor(folder);
    const base = rule
      ? asFolder(
          folder
            .split('/')
            .slice(0, Math.max(rule.depth, depthOf(rule.prefix)))
            .join('/'),
        )
      : folder;
    if (rule && depthOf(folder) >= rule.depth && !leadsToRule(folder)) return yield { folder, isDeep: true, base };
    const subfolders: string[] = [];
    let hasFiles = false;
    try {
      for await (const entry of storage.list(folder)) {
        // No split would list this link, and so report it, unless it is taken for the folder that a rule names.
        if ('isBroken' in entry && !rule) subfolders.push(`${entry.path}/`);
        else if (isFile(entry) || (await datasetAt(storage, entry.path))) hasFiles = true;
        else if (!nameOf(entry.path).startsWith('.')) subfolders.push(entry.path);
      }
    } catch (error) {
      // A folder on a disk that cannot be listed is one bad input, which the listing of its split reports.
      if (folder === '' || storage.listDeep) throw error;
      return yield { folder, isDeep: true, base };
    }
    if (hasFiles && rule) yield { folder, isDeep: false, base };
    for (const subfolder of subfolders) if (ruleFor(subfolder) || leadsToRule(subfolder)) yield* visit(subfolder);
  }
  yield* visit('');
}
