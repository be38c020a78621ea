import type { Command } from 'commander';
import { describePublishing } from '../../../shared/api/catalog-work.ts';
import { accessOf } from '../common/access-flags.ts';
import { verb, type Call } from '../common/verb.ts';

async function run({ args: [uri], flags, reporter }: Call): Promise<void> {
  const [{ publish }, { onProblem, onProgress }] = [await import('../../publish/publish.ts'), reporter];
  const options = { api: String(flags.api), isDryRun: Boolean(flags.dryRun), prunes: Boolean(flags.prune) };
  const summary = await publish({ ...accessOf(flags), uri }, { ...options, onProblem, onProgress });
  for (const line of describePublishing(summary)) reporter.print(line);
}

export function addPublish(program: Command): void {
  verb(program, 'publish <catalog>', 'Bring a STAC API to a catalog’s state, sending only what differs', run)
    .requiredOption('--api <url>', 'The API’s landing page.')
    .option('--dry-run', 'Counts what would be sent, and changes nothing.')
    .option('--prune', 'Deletes the Items that the catalog’s own Collections no longer have.')
    .addHelpText(
      'after',
      '\nThe API’s credentials come from the environment: STACSMITH_API_TOKEN, a bearer token, or STACSMITH_API_HEADER, as “Name: value”.',
    );
}
