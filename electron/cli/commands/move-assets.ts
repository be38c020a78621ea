import type { Command } from 'commander';
import { everyAsset, save } from '../common/saving.ts';
import { PARENTS, verb, type Call } from '../common/verb.ts';

async function moveAssets(call: Call): Promise<void> {
  const root = await call.open(call.args[0], PARENTS);
  await save(call, root, {
    owners: everyAsset(root),
    copies: Boolean(call.flags.copy),
    subfolder: call.flags.assetSubdirectory as string | undefined,
  });
}

export function addMoveAssets(program: Command): void {
  verb(program, 'move-assets <catalog>', 'Move every asset beside its Item or Collection', moveAssets)
    .option('-c, --copy', 'Leaves the originals.')
    .option('-s, --asset-subdirectory <name>', 'Puts them in this folder beside their owner.');
}
