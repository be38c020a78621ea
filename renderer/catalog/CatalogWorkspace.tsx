import { Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useMemo, type ReactNode } from 'react';
import { count } from '../../shared/format.ts';
import { kindOf, type StacDocument } from '../../shared/stac/document.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { VirtualList } from '../controls/VirtualList.tsx';
import { goToItem } from '../items/go-to-item.ts';
import { useSelection } from '../items/selection.ts';
import { MapView } from '../map/MapView.tsx';
import { SeverityIcon } from '../problems/ProblemList.tsx';
import { ProblemsStrip } from '../problems/ProblemsStrip.tsx';
import { DocumentInspector } from './DocumentInspector.tsx';
import { findingsOf, useCatalog } from './store.ts';

function Row({ document, isEdited }: { document: StacDocument; isEdited: boolean }): ReactNode {
  const { datetime, start_datetime: start } = document.properties ?? {};
  const findings = findingsOf(document);
  return (
    <>
      <div style={{ flex: 1, minWidth: 0 }}>
        <Text size="xs" fw={550} truncate title={String(document.id)}>
          {String(document.id)}
        </Text>
        <Text fz={11} c="dimmed">
          {[kindOf(document), String(datetime ?? start ?? '').slice(0, 10), isEdited && 'edited']
            .filter(Boolean)
            .join(' · ')}
        </Text>
      </div>
      {findings.length > 0 && (
        <SeverityIcon severity={findings.some(({ severity }) => severity === 'error') ? 'error' : 'warning'} />
      )}
    </>
  );
}

/** A catalog that already exists, edited where it is. */
export function CatalogWorkspace(): ReactNode {
  const { uri, documents, entries = [], search, problems: reported } = useCatalog();
  const selected = Number(useSelection(({ id }) => id));
  const listed = useMemo(
    () =>
      [...documents.keys()].filter((i) => String(documents[i].id).toLowerCase().includes(search.trim().toLowerCase())),
    [documents, search],
  );
  const items = listed.filter((i) => kindOf(documents[i]) === 'Item');
  const problems = useMemo(() => {
    const live = documents.flatMap((document) =>
      findingsOf(document).map((finding) => asProblem(String(document.id), finding)),
    );
    return [
      ...new Map([...live, ...(reported ?? [])].map((problem) => [problem.file + problem.cause, problem])).values(),
    ];
  }, [documents, reported]);
  return (
    <>
      <nav className="pane" aria-label="Items">
        <Stack gap={8} p={12} style={{ borderBottom: 'var(--line)' }}>
          <Text component="h2" fw={600}>
            {count(items.length, 'Item')}
          </Text>
          <TextInput
            type="search"
            aria-label="Find an Item"
            placeholder="Find an Item"
            leftSection={<IconSearch size={14} />}
            value={search}
            onChange={({ target }) => useCatalog.setState({ search: target.value })}
          />
        </Stack>
        <VirtualList
          label="Items"
          rows={listed}
          selected={listed.indexOf(selected)}
          onPick={(i) => goToItem(String(i))}
          render={(i) => <Row document={documents[i]} isEdited={documents[i] !== entries[i].document} />}
        />
      </nav>
      <MapView />
      <DocumentInspector key={uri} selected={selected} listed={listed} items={items} />
      <ProblemsStrip
        problems={problems}
        onPick={({ file }) =>
          documents.some(({ id }) => id === file) && goToItem(String(documents.findIndex(({ id }) => id === file)))
        }
      />
    </>
  );
}
