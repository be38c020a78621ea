import fs from 'node:fs';
import type { Command } from 'commander';

async function run(name: string | undefined): Promise<void> {
  const { presetFileOf, shippedPresets } = await import('../../recipe/presets.ts');
  if (name) process.stdout.write(fs.readFileSync(presetFileOf(name)));
  else for (const each of shippedPresets()) console.log(`${each.name.padEnd(18)}${each.title}`);
}

export function addPresets(program: Command): void {
  program
    .command('presets')
    .description('List the presets, or print one to read or to copy')
    .argument('[name]', 'The preset to print')
    .action(run);
}
