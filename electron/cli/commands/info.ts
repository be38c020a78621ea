import type { Command } from 'commander';
import type { Kind } from '../../../shared/stac/document.ts';
import { walk } from '../../documents/tree.ts';
import { PARENTS, verb, type Call } from '../common/verb.ts';

async function info({ args: [href], flags, reporter, open }: Call): Promise<void> {
  const nodes = [...walk(await open(href, PARENTS, { remembers: false, skipsItems: Boolean(flags.skip_items) }))];
  const heading = `Catalog ID: ${nodes[0].document.id}`;
  reporter.print(`${heading}\n${'-'.repeat(heading.length)}`);
  for (const kind of (flags.skip_items ? PARENTS : [...PARENTS, 'Item']) as Kind[]) {
    const documents = nodes.filter((node) => node.kind === kind).map(({ document }) => document);
    const extensions = [...new Set(documents.flatMap((document) => document.stac_extensions ?? []))];
    reporter.print(
      `${`${kind.toUpperCase()}S`.padStart(11)}: ${documents.length}${extensions.length > 0 ? ` (extensions: ${extensions})` : ''}`,
    );
  }
}

export function addInfo(program: Command): void {
  verb(program, 'info <catalog>', 'Count a catalog’s documents, and list their extensions', info)
    .option('-s, --skip_items', 'Reads no Items.')
    .option('--progress', 'Has no effect.')
    .option('--no-progress', 'Has no effect.');
}
