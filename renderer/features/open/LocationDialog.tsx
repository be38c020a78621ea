import { ActionIcon, Button, Group, Loader, Modal, Paper, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { IconArrowUp, IconFile, IconFolderFilled } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { FolderListing } from '../../../shared/api/messages.ts';
import { bytes } from '../../../shared/format.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { usePicker, type Question } from '../../state/pick.ts';
import { AccessFields } from '../../ui/AccessFields.tsx';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { useIsRefusedNear } from '../../ui/typed-text.ts';

type Entry = FolderListing['entries'][number];

const WORDS: Record<Question['kind'], [title: string, action: string]> = {
  source: ['Open a folder', 'Open'],
  bucket: ['Open a bucket', 'Open'],
  recipe: ['Open a recipe', 'Open'],
  catalog: ['Open a Catalog, Collection, Item, payload, ndjson or GeoParquet file', 'Open'],
  'save-recipe': ['Save the recipe', 'Save'],
  'save-payload': ['Save a payload', 'Save'],
  module: ['Choose a task’s module', 'Choose'],
  table: ['Choose a table: CSV, TSV or Excel', 'Choose'],
  destination: ['Choose where to write', 'Choose'],
};
const RECIPE = /\.(ya?ml|json)$/i;
/** A bucket's name is asked about only once typing has clearly stopped, since each try is a request to a cloud. */
const PAUSE_MS = { local: 150, remote: 700 };

function Entries({
  listing,
  canPick,
  onPick,
}: {
  listing: FolderListing;
  canPick(entry: Entry): boolean;
  onPick(entry: Entry): void;
}): ReactNode {
  const footnote = listing.isCutShort
    ? 'There is more. Type a path to go further.'
    : listing.entries.length === 0 && 'Nothing is here.';
  return (
    <>
      {listing.entries.map((entry) => (
        <UnstyledButton
          key={`${entry.name}${entry.isFolder}`}
          className="row"
          disabled={!canPick(entry)}
          c={canPick(entry) ? undefined : 'dimmed'}
          onClick={() => onPick(entry)}
        >
          {entry.isFolder ? (
            <IconFolderFilled size={16} color="var(--mantine-color-indigo-3)" />
          ) : (
            <IconFile size={16} stroke={1.5} />
          )}
          <Text truncate flex={1}>
            {entry.name}
          </Text>
          <Text size="xs" c="dimmed">
            {entry.size !== undefined && bytes(entry.size)}
          </Text>
        </UnstyledButton>
      ))}
      {footnote && (
        <Text c="dimmed" size="xs" p="sm">
          {footnote}
        </Text>
      )}
    </>
  );
}

function Browser({ kind, start, name: offered, reason, answer }: Question): ReactNode {
  const [store, setStore] = useState(start);
  const [name, setName] = useState(offered ?? '');
  const [form, setForm] = useState<HTMLElement | null>(null);
  // Nothing is listed or opened with the settings from before a refused one, which may lead to another store.
  const isRefused = useIsRefusedNear(form);
  const uri = store.uri.trim();
  const isSaving = kind.startsWith('save');
  const { value, error, isWaiting } = useAnswer(
    'browse',
    uri && !isRefused ? { store: { ...store, uri } } : undefined,
    PAUSE_MS[isUrl(uri) ? 'remote' : 'local'],
  );
  // A disk answers at once, so its last listing can stay meanwhile. A bucket may never answer.
  const isStale = isWaiting && (isUrl(uri) || isUrl(value?.uri ?? ''));
  const listing = isStale ? undefined : value;
  const goTo = (next: string): void => setStore({ ...store, uri: next });
  const canPick = (entry: Entry): boolean =>
    entry.isFolder || (kind.endsWith('recipe') ? RECIPE.test(entry.name) : kind !== 'destination');
  const onPick = (entry: Entry): void =>
    entry.isFolder ? goTo(entry.uri) : isSaving ? setName(entry.name) : answer({ ...store, uri: entry.uri });
  const isComplete =
    uri !== '' &&
    !isRefused &&
    (isSaving
      ? name.trim() !== ''
      : kind === 'recipe'
        ? RECIPE.test(uri)
        : kind !== 'catalog' || /json|parquet/i.test(uri));
  return (
    <Modal opened onClose={() => answer()} title={WORDS[kind][0]} size={640} zIndex={300}>
      <Stack gap="sm">
        {reason && <Text c="dimmed">{reason}</Text>}
        <form
          id="location"
          ref={setForm}
          action={() => void (isComplete && answer({ ...store, uri: isSaving ? `${uri}/${name.trim()}` : uri }))}
        >
          <Group gap="xs">
            <ActionIcon
              variant="default"
              size={30}
              aria-label="Up one folder"
              disabled={!listing?.parent}
              onClick={() => goTo(listing!.parent!)}
            >
              <IconArrowUp size={16} />
            </ActionIcon>
            <TextInput
              flex={1}
              aria-label="Location"
              data-autofocus={!isSaving || undefined}
              placeholder="s3://bucket/path, gs://bucket/path, blob://account/container/path or https://…"
              rightSection={isWaiting && <Loader size={14} />}
              value={store.uri}
              onChange={({ target }) => goTo(target.value)}
            />
          </Group>
        </form>
        <AccessFields store={store} columns={2} onChange={(change) => setStore({ ...store, ...change })} />
        <Paper withBorder h={260} py={4} style={{ overflow: 'auto' }} aria-busy={isWaiting}>
          {isStale && (
            <Text c="dimmed" size="xs" p="sm">
              Listing…
            </Text>
          )}
          {error && !isWaiting && (
            <Stack m="xs">
              <AdviceBox advice={error} />
            </Stack>
          )}
          {listing && !isRefused && <Entries {...{ listing, canPick, onPick }} />}
        </Paper>
        <Group justify="end" gap="xs">
          {isSaving && (
            <TextInput
              form="location"
              flex={1}
              aria-label="File name"
              data-autofocus
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
          )}
          <Button variant="default" onClick={() => answer()}>
            Cancel
          </Button>
          <Button type="submit" form="location" disabled={!isComplete}>
            {WORDS[kind][1]}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

export function LocationDialog(): ReactNode {
  const { question } = usePicker();
  return question && <Browser key={`${question.kind} ${question.start.uri}`} {...question} />;
}
