import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { failure, InputError, messageOf, named, type Problem } from '../../shared/problem.ts';
import { isObject, kindOf, type StacDocument } from '../../shared/stac/document.ts';
import { ndjsonLine } from '../../shared/stac/ndjson.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { parsePayload, type Payload } from '../../shared/tasks/payload.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { type Reader } from '../documents/reader.ts';
import { nodeOf, readTree, walk, type Node } from '../documents/tree.ts';
import { fingerprint } from '../runtime/hash.ts';
import { updateExtentsAbove } from './edits.ts';
import { writeTo } from './save.ts';

/** The documents that one file leads to, whatever its form. */
export interface Holdings {
  nodes: Node[];
  /** Of a payload, all but its Items. It is saved with them. */
  payload?: Payload;
  /** Writes the documents that have changed back in the same form. Refuses if someone else has changed them since. */
  save(): Promise<void>;
}

type Report = (problem: Problem) => void;

const changedElsewhere = (location: string): InputError =>
  new InputError(
    `${location} has changed since it was opened, so nothing is saved`,
    'Copy your edits, and open it again.',
  );

async function ofTree(reader: Reader, onProblem: Report, isShallow: boolean): Promise<Holdings> {
  const nodes = [...walk(await readTree(reader, onProblem, { isShallow }))];
  const changed = (): Node[] => nodes.filter((node) => node.asRead !== JSON.stringify(node.document));
  const reach = ({ bbox, properties: { datetime, start_datetime, end_datetime } = {} }: StacDocument): string =>
    String([bbox, datetime, start_datetime, end_datetime]);
  return {
    nodes,
    async save() {
      updateExtentsAbove(
        changed().filter((node) => reach(node.document) !== reach(JSON.parse(node.asRead!) as StacDocument)),
      );
      for (const { location, asRead } of changed())
        if (JSON.stringify(await reader.document(location)) !== asRead) throw changedElsewhere(location);
      for (const node of changed().reverse()) {
        await writeTo(reader, node.location, serialise(node.document));
        node.asRead = JSON.stringify(node.document);
      }
    },
  };
}

/** `values` that are not STAC documents are reported, and are written back as they were. */
function ofOneFile(
  reader: Reader,
  bytes: Uint8Array,
  values: unknown[],
  onProblem: Report,
  write: (values: unknown[]) => Promise<void>,
): Holdings {
  let seen = fingerprint(bytes);
  const nodes = values.map((value, i) => {
    if (kindOf(value)) return nodeOf(value as StacDocument, reader.start, reader);
    onProblem(
      failure(
        `${reader.start}, entry ${i + 1}`,
        new InputError('it is not a STAC document in JSON', 'Correct or remove it.'),
      ),
    );
    return undefined;
  });
  return {
    nodes: nodes.filter((node) => node !== undefined),
    async save() {
      if (fingerprint(await reader.bytes(reader.start)) !== seen) throw changedElsewhere(reader.start);
      await write(nodes.map((node, i) => node?.document ?? values[i]));
      seen = fingerprint(await reader.bytes(reader.start));
    },
  };
}

async function ofParquet(reader: Reader, bytes: Uint8Array, onProblem: Report): Promise<Holdings> {
  const { readGeoparquet } = await import('../output/geoparquet/read-geoparquet.ts');
  const { items, collections } = await readGeoparquet(bytes).catch((error: unknown) => {
    throw new InputError(
      `it is not stac-geoparquet that can be read (${messageOf(error)})`,
      'Check that it is complete.',
    );
  });
  return ofOneFile(reader, bytes, items, onProblem, async (values) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-'));
    const [file, { writeGeoparquet }] = [
      path.join(folder, 'items.parquet'),
      await import('../output/geoparquet/write-geoparquet.ts'),
    ];
    await writeGeoparquet(file, () => values.map((value) => JSON.stringify(value)), collections)
      .then(() => writeTo(reader, reader.start, { file }))
      .finally(() => fs.rmSync(folder, { recursive: true }));
  });
}

function parsedOrText(line: string): unknown {
  try {
    return parseJson(line);
  } catch {
    return line;
  }
}

/** Opens a Catalog, Collection, Item, ItemCollection, ndjson or stac-geoparquet file. */
export async function openHoldings(reader: Reader, onProblem: Report, isShallow = false): Promise<Holdings> {
  try {
    const bytes = await reader.bytes(reader.start);
    if (Buffer.from(bytes.subarray(0, 4)).toString() === 'PAR1') return await ofParquet(reader, bytes, onProblem);
    const text = decodeText(bytes);
    if (/\.(ndjson|jsonl|geojsonl)$/i.test(reader.start) || /^\s*\{.*\}[ \t]*\n\s*\{/.test(text)) {
      const values = text
        .split('\n')
        .filter((line) => line.trim())
        .map(parsedOrText);
      if (values.length === 0) throw new InputError('it is empty', 'Get it again.');
      return ofOneFile(reader, bytes, values, onProblem, (all) =>
        writeTo(
          reader,
          reader.start,
          all.map((value) => (typeof value === 'string' ? `${value}\n` : ndjsonLine(value as object))).join(''),
        ),
      );
    }
    const whole = parseJson(text) as Payload | null;
    const isPayload = isObject(whole) && !kindOf(whole) && 'process' in whole;
    if (!isPayload && (whole?.type !== 'FeatureCollection' || !Array.isArray(whole.features)))
      return await ofTree(reader, onProblem, isShallow);
    const { features = [], ...rest } = isPayload ? parsePayload(text) : whole!;
    const holdings: Holdings = ofOneFile(reader, bytes, [features].flat(), onProblem, (all) =>
      writeTo(reader, reader.start, serialise({ ...(holdings.payload ?? rest), features: all })),
    );
    return Object.assign(holdings, { payload: isPayload ? rest : undefined });
  } catch (error) {
    throw named(reader.start, error);
  }
}
