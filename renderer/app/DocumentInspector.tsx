import { Button, Group, Progress, Tabs, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { count } from '../../shared/format.ts';
import { isSame } from '../../shared/merge/align.ts';
import { commonPart, withChange } from '../../shared/merge/several.ts';
import { kindOf, type StacDocument } from '../../shared/stac/document.ts';
import { parseExactly, respelt } from '../../shared/stac/exact-numbers.ts';
import { FitControls } from '../features/footprint/FitControls.tsx';
import { PixelControls, ShapeControls } from '../features/footprint/TraceControls.tsx';
import { CommonFields } from '../features/metadata/CommonFields.tsx';
import { ExtentSection } from '../features/metadata/ExtentSection.tsx';
import { ITEMS_SHOWN, PayloadPanel } from '../features/tasks/PayloadPanel.tsx';
import { auditCatalog, checkFully } from '../state/audit.ts';
import { editDocuments, update, useCatalog } from '../state/catalog.ts';
import type { Action } from '../state/checks.ts';
import { goToItem } from '../state/go-to-item.ts';
import { attempt } from '../state/notice.ts';
import { Choice } from '../ui/Choice.tsx';
import { JsonEditor } from '../ui/JsonEditor.tsx';
import { Section } from '../ui/Section.tsx';
import { DocumentProblems } from './DocumentProblems.tsx';

const STRUCTURE = new Set([
  'type',
  'stac_version',
  'stac_extensions',
  'links',
  'assets',
  'item_assets',
  'extent',
  'summaries',
]);

const fieldsOf = (document: StacDocument): Record<string, unknown> =>
  kindOf(document) === 'Item'
    ? (document.properties ?? {})
    : Object.fromEntries(Object.entries(document).filter(([key]) => !STRUCTURE.has(key)));

/** What the documents have in common, and the fields in which they differ. */
function sharedFields(documents: StacDocument[]): { values: Record<string, unknown>; mixed: Map<string, unknown> } {
  const all = documents.map(fieldsOf);
  const names = new Set<string>();
  for (const fields of all) for (const name of Object.keys(fields)) names.add(name);
  const [values, mixed] = [new Map<string, unknown>(), new Map<string, unknown>()];
  for (const name of names) {
    const each = all.map((fields) => fields[name]);
    const common = commonPart(name, each);
    if (common !== undefined) values.set(name, common);
    if (each.some((value) => !isSame(value, common)))
      mixed.set(
        name,
        each.find((value) => value !== undefined && value !== null),
      );
  }
  return { values: Object.fromEntries(values), mixed };
}

function withField(document: StacDocument, name: string, value: unknown): StacDocument {
  if (kindOf(document) !== 'Item') return { ...document, [name]: value };
  return {
    ...document,
    properties: { ...document.properties, [name]: value ?? (name === 'datetime' ? null : undefined) },
  };
}

function Fields({ positions }: { positions: number[] }): ReactNode {
  const documents = useCatalog((state) => state.documents);
  const { values, mixed } = sharedFields(positions.map((i) => documents[i]));
  const source = useCatalog(({ entries }) => (positions.length === 1 ? entries?.[positions[0]]?.text : undefined));
  const exact = source
    ? fieldsOf(parseExactly(respelt(JSON.stringify(documents[positions[0]]), source)) as StacDocument)
    : undefined;
  const change = (name: string, next: unknown): void =>
    editDocuments(positions, (document) =>
      withField(document, name, withChange(name, fieldsOf(document)[name], values[name], next)),
    );
  return <CommonFields {...{ values, mixed, exact }} onChange={change} />;
}

function Updates({ items, documents }: { items: number[]; documents: number[] }): ReactNode {
  const work = useCatalog((state) => state.work);
  const button = (action: Action, label: string, positions: number[]): ReactNode => (
    <Button
      variant={action === 'footprint' ? 'filled' : 'default'}
      disabled={Boolean(work) || positions.length === 0}
      onClick={() => attempt(() => update(action, positions))}
    >
      {label}
    </Button>
  );
  return (
    <>
      <Section title="From the assets">
        {work && (
          <Group gap="xs">
            <Progress flex={1} aria-label={work.label} value={100 * work.share} />
            <Button variant="default" size="compact-xs" onClick={() => work.cancel.abort()}>
              Cancel
            </Button>
          </Group>
        )}
        {button('footprint', 'Recompute footprints', items)}
        {button('statistics', 'Add band statistics', items)}
        {button('merge-extended', 'Merge extended metadata', items)}
        {button('migrate', 'Migrate to STAC 1.1', documents)}
      </Section>
      <ExtentSection positions={documents} />
      <Section title="Footprint settings" startsClosed>
        <ShapeControls />
        <FitControls />
        <PixelControls />
      </Section>
      <Section title="Validation">
        <Text size="xs" c="dimmed">
          The core rules are checked as you edit. These also check links, assets, ids and extension schemas.
        </Text>
        <Group grow gap="xs">
          {[true, false].map((isOffline) => (
            <Button
              key={String(isOffline)}
              variant="default"
              disabled={Boolean(work)}
              onClick={() => attempt(() => checkFully(isOffline))}
            >
              Check {isOffline ? 'offline' : 'online'}
            </Button>
          ))}
        </Group>
        <Button variant="default" disabled={Boolean(work)} onClick={() => attempt(auditCatalog)}>
          Audit against the files
        </Button>
      </Section>
    </>
  );
}

/** `listed` are the positions that the search leaves, and `items` those of them that are Items. */
export function DocumentInspector({
  selected,
  listed,
  items,
}: {
  selected: number;
  listed: number[];
  items: number[];
}): ReactNode {
  const documents = useCatalog((state) => state.documents);
  const opened = useCatalog(({ entries }) => entries?.[selected]);
  const [scope, setScope] = useState<'one' | 'many'>('one');
  const isPayload = useCatalog(({ payload }) => payload !== undefined);
  const [tab, setTab] = useState<string | null>(isPayload ? 'Process' : 'Fields');
  const process = isPayload && (
    <PayloadPanel items={items.slice(0, ITEMS_SHOWN).map((i) => documents[i])} selected={documents[selected]} />
  );
  if (!documents[selected]) return <aside className="scrolls">{process}</aside>;
  const positions = scope === 'one' ? [selected] : items;
  const key = scope === 'one' ? selected : 'many';
  return (
    <Tabs component="aside" className="pane" value={tab} onChange={setTab} keepMounted={false} aria-label="Inspector">
      <Tabs.List grow>
        {[...(isPayload ? ['Process'] : []), 'Fields', 'Update', 'Findings', 'JSON'].map((name) => (
          <Tabs.Tab key={name} value={name} h={42} px={8}>
            {name}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {(tab === 'Fields' || tab === 'Update') && (
        <div className="section">
          <Choice
            label="Apply to"
            choices={{
              one: [`This ${kindOf(documents[selected]) ?? 'document'}`],
              many: [`${count(items.length, 'Item')} listed`],
            }}
            value={scope}
            onChange={(next) => setScope(next)}
          />
        </div>
      )}
      <Tabs.Panel value="Process" className="scrolls">
        {process}
      </Tabs.Panel>
      <Tabs.Panel value="Fields" className="scrolls">
        <Fields key={key} positions={positions} />
      </Tabs.Panel>
      <Tabs.Panel value="Update" className="scrolls">
        <Updates
          items={positions.filter((i) => kindOf(documents[i]) === 'Item')}
          documents={scope === 'one' ? positions : listed}
        />
      </Tabs.Panel>
      <Tabs.Panel value="Findings" className="scrolls" tabIndex={0}>
        <DocumentProblems position={selected} />
      </Tabs.Panel>
      <Tabs.Panel value="JSON" className="scrolls">
        <JsonEditor
          key={selected}
          document={documents[selected]}
          source={opened?.text}
          keptAs={`JSON ${opened?.location} ${String(opened?.document.id)}`}
          reveal={() => (goToItem(String(selected)), setTab('JSON'))}
          onChange={(next) => editDocuments([selected], () => next)}
        />
      </Tabs.Panel>
    </Tabs>
  );
}
