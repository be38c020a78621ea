import type { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { isObject, type Kind } from '../../../shared/stac/document.ts';
import { STAC_VERSION } from '../../../shared/stac/layout.ts';
import { serialise } from '../../../shared/stac/serialise.ts';
import { decodeText, parseJson } from '../../../shared/text.ts';
import { walk, type Node } from '../../documents/tree.ts';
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

async function printOrSave({ flags, reporter }: Call, { reader, location, document }: Node): Promise<void> {
  if (flags.inplace) await (await import('../../edit/save.ts')).writeTo(reader, location, serialise(document));
  else reporter.print(serialise(document).trimEnd());
}

async function summary(call: Call): Promise<void> {
  const {
    args: [href],
    flags,
    reporter,
    readerOf,
    open,
  } = call;
  const collection = await open(href, ['Collection'], { remembers: false });
  const fieldsFile = flags.fields ? readerOf(String(flags.fields)) : undefined;
  const fields =
    fieldsFile &&
    (parseJson(decodeText(await fieldsFile.bytes(fieldsFile.start))) as Record<string, Record<string, unknown>>);
  const only =
    fields &&
    new Set(
      Object.entries(fields.metadata ?? fields).flatMap(([name, rule]) =>
        isObject(rule) && rule.summary === false ? [] : name,
      ),
    );
  const summaries = (await import('../../edit/edits.ts')).summariesOf(collection, only);
  if (flags.update || flags.inplace)
    await printOrSave(call, { ...collection, document: { ...collection.document, summaries } });
  else for (const [name, value] of Object.entries(summaries)) reporter.print(`${name}: ${JSON.stringify(value)}`);
}

async function updateExtent(call: Call): Promise<void> {
  const collection = await call.open(call.args[0], ['Collection'], { remembers: false });
  (await import('../../edit/edits.ts')).updateExtent(collection);
  await printOrSave(call, collection);
}

export function addInspecting(program: Command): void {
  verb(program, 'describe <catalog>', 'Print a catalog as a tree', describe)
    .helpOption('--help')
    .option('-h, --include-hrefs', 'Prints where each document is.');
  verb(program, 'info <catalog>', 'Count a catalog’s documents, and list their extensions', info)
    .option('-s, --skip_items', 'Reads no Items.')
    .option('--progress', 'Has no effect.')
    .option('--no-progress', 'Has no effect.');
  verb(program, 'summary <collection>', 'Summarise the properties of a Collection’s Items', summary)
    .option('-f, --fields <file>', 'A JSON object whose keys are the properties to summarise. Default: all that suit.')
    .option('-u, --update', 'Prints the Collection with these summaries.')
    .option('-i, --inplace', 'Saves the Collection with these summaries.');
  verb(program, 'update-extent <collection>', 'Print a Collection with the extent of its Items', updateExtent).option(
    '-i, --inplace',
    'Saves it instead.',
  );
  program
    .command('version')
    .description('Print the version')
    .action(() => console.log(`Stacsmith ${manifest.version}\nSTAC ${STAC_VERSION}`));
}
