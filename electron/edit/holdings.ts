import { failure, InputError, named, type OnProblem } from '../../shared/problem.ts';
import { isObject, kindOf, type StacDocument } from '../../shared/stac/document.ts';
import { respelt } from '../../shared/stac/exact-numbers.ts';
import { spansOf } from '../../shared/stac/json-spans.ts';
import { rewritten } from '../../shared/stac/rewrite.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { parsePayload, type Payload } from '../../shared/tasks/payload.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { type Reader } from '../documents/reader.ts';
import { documentIn, isParquet } from '../documents/table-file.ts';
import { assertNotRow } from '../documents/tables.ts';
import { nodeOf, readTree, walk, type Node } from '../documents/tree.ts';
import { fingerprint } from '../runtime/hash.ts';
import { followEdits } from './follow-edits.ts';
import { openTable } from './open-table.ts';
import { writeBack } from './write-back.ts';
import { changedElsewhere, savedLike, writeContent, writeTo, type Content } from './write.ts';

/** The documents that one file leads to, whatever its form. */
export interface Holdings {
  nodes: Node[];
  /** A stac-task payload without its Items. The payload is saved with them. */
  payload?: Payload;
  /** Writes the documents that have changed back in the same form. Refuses if someone else has changed them since. */
  save(): Promise<void>;
}

/** A file's new contents, from its bytes and the new JSON of some entries, by position. Undefined if nothing changes. */
type Rewrite = (bytes: Uint8Array, edits: Map<number, string>) => Promise<Content | undefined>;

async function ofTree(reader: Reader, onProblem: OnProblem, isShallow: boolean): Promise<Holdings> {
  const root = await readTree(reader, onProblem, { isShallow });
  const nodes = [...walk(root)];
  return {
    nodes,
    async save() {
      followEdits(nodes);
      await writeBack(root);
    },
  };
}

/**
 * The documents of one file. `entries` are JSON: any that is not a STAC document is reported, and stays in the file as
 * it is.
 */
function ofOneFile(
  reader: Reader,
  bytes: Uint8Array,
  entries: string[],
  onProblem: OnProblem,
  rewrite: Rewrite,
): Holdings {
  let seen = fingerprint(bytes);
  const positions = new Map<Node, number>();
  for (const [at, text] of entries.entries()) {
    const document = documentIn(text);
    if (document)
      positions.set({ ...nodeOf(document, reader.start, reader), text, asRead: JSON.stringify(document) }, at);
    else
      onProblem(
        failure(
          `${reader.start}, entry ${at + 1}`,
          new InputError('it is not a STAC document in JSON', 'Correct that entry.', 'not-stac'),
        ),
      );
  }
  const nodes = [...positions.keys()];
  const membersOf = ({ asRead }: Node): Node[] => {
    const { id } = JSON.parse(asRead!) as StacDocument;
    return nodes.filter(({ kind, document }) => kind === 'Item' && document.collection === id);
  };
  return {
    nodes,
    async save() {
      const current = await reader.bytes(reader.start);
      if (fingerprint(current) !== seen) throw changedElsewhere(reader.start);
      followEdits(nodes, membersOf);
      const changed = nodes.filter(({ asRead, document }) => asRead !== JSON.stringify(document));
      const edits = new Map(
        changed.map((node) => [positions.get(node)!, rewritten(node.text!, node.document, node.borrowed)]),
      );
      const content = await rewrite(current, edits).catch((error: unknown) =>
        Promise.reject(named(reader.start, error)),
      );
      if (content === undefined) return;
      await writeContent((location, source) => writeTo(reader, location, source), reader.start, content);
      seen = fingerprint(content);
      for (const node of changed)
        Object.assign(node, { text: edits.get(positions.get(node)!), asRead: JSON.stringify(node.document) });
    },
  };
}

async function ofTable(reader: Reader, bytes: Uint8Array, onProblem: OnProblem): Promise<Holdings> {
  const { rows } = await openTable(bytes);
  if (rows.length === 0 && !isParquet(bytes)) throw new InputError('it is empty', 'Get it again.', 'empty-file');
  return ofOneFile(reader, bytes, rows, onProblem, async (current, edits) =>
    edits.size > 0 ? (await openTable(current)).with(edits) : undefined,
  );
}

/** An ItemCollection, or a payload. */
function ofFeatures(
  reader: Reader,
  bytes: Uint8Array,
  text: string,
  isPayload: boolean,
  onProblem: OnProblem,
): Holdings {
  const { features: _, ...rest } = isPayload ? parsePayload(text) : ({} as Payload);
  const spansIn = (json: string): { start: number; end: number }[] => {
    const list = spansOf(json).members!.findLast(({ key }) => key === 'features')?.value;
    return list && json[list.start] === '[' ? list.members!.map(({ value }) => value) : list ? [list] : [];
  };
  const entries = spansIn(text).map(({ start, end }) => text.slice(start, end));
  const holdings: Holdings = ofOneFile(reader, bytes, entries, onProblem, async (current, edits) => {
    const before = decodeText(current);
    let after = '';
    let copied = 0;
    for (const [at, { start, end }] of spansIn(before).entries())
      if (edits.has(at)) [after, copied] = [after + before.slice(copied, start) + edits.get(at), end];
    after += before.slice(copied);
    const { features = [], ...stated } = holdings.payload ? parsePayload(after) : ({} as Payload);
    // The order of a payload's keys decides which rule is tried first, so an edited one is written as it is given.
    if (holdings.payload && JSON.stringify(holdings.payload) !== JSON.stringify(stated))
      after = respelt(serialise({ ...holdings.payload, features: [features].flat() }), after);
    return after === before ? undefined : savedLike(current, after);
  });
  return Object.assign(holdings, { payload: isPayload ? rest : undefined });
}

/** Opens a Catalog, Collection, Item, ItemCollection, ndjson or stac-geoparquet file. */
export async function openHoldings(reader: Reader, onProblem: OnProblem, isShallow = false): Promise<Holdings> {
  assertNotRow(reader.start);
  try {
    const bytes = await reader.bytes(reader.start);
    if (isParquet(bytes)) return await ofTable(reader, bytes, onProblem);
    const text = decodeText(bytes);
    if (/\.(ndjson|jsonl|geojsonl)$/i.test(reader.start) || /^\s*\{.*\}[ \t]*\n\s*\{/.test(text))
      return await ofTable(reader, bytes, onProblem);
    const whole = parseJson(text) as Payload | null;
    const isPayload = isObject(whole) && !kindOf(whole) && 'process' in whole;
    if (!isPayload && (whole?.type !== 'FeatureCollection' || !Array.isArray(whole.features)))
      return await ofTree(reader, onProblem, isShallow);
    return ofFeatures(reader, bytes, text, isPayload, onProblem);
  } catch (error) {
    throw named(reader.start, error);
  }
}
