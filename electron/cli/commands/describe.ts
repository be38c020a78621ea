import type { Command } from 'commander';
import type { Node } from '../../documents/tree.ts';
import { PARENTS, verb, type Call } from '../common/verb.ts';

async function describe({ args: [href], flags, reporter, open }: Call): Promise<void> {
  const show = (node: Node, indent: number): void => {
    reporter.print(
      `${' '.repeat(indent)}* <${node.kind} id=${node.document.id}>${flags.includeHrefs ? ` ${node.location}` : ''}`,
    );
    const below = node.below.filter(({ parent }) => parent === node);
    for (const child of below) if (child.kind !== 'Item') show(child, indent + 4);
    for (const item of below) if (item.kind === 'Item') show(item, indent + 2);
  };
  show(await open(href, PARENTS, { remembers: false }), 0);
}

export function addDescribe(program: Command): void {
  verb(program, 'describe <catalog>', 'Print a catalog as a tree', describe)
    .helpOption('--help')
    .option('-h, --include-hrefs', 'Prints where each document is.');
}
