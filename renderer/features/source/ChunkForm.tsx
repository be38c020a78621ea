import { Button, Checkbox, CloseButton, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as z from 'zod';
import {
  asFolder,
  chunkOptionsShape,
  splitSchema,
  type ChunkOptions,
  type Source,
  type SplitRule,
} from '../../../shared/recipe/source-schema.ts';
import { Field } from '../../ui/Field.tsx';
import { Section } from '../../ui/Section.tsx';
import { TextScope } from '../../ui/TextScope.tsx';

type Chunks = NonNullable<Source['chunks']>;
type Fields = [key: keyof ChunkOptions, label: string, placeholder?: string][];

const COMMON: Fields = [
  ['extensions', 'Extensions', 'Every known kind of raster'],
  ['matches', 'Name matches'],
];
const FURTHER: Fields = [
  ['name_starts_with', 'Path starts with'],
  ['ends_with', 'Name ends with'],
  ['since', 'Modified since', '2024-05-01'],
  ['min_depth', 'Least depth'],
  ['max_depth', 'Greatest depth'],
  ['folder_matches', 'Folder matches'],
  ['folder_matches_at_depth', 'Folder matches at depth'],
  ['limit', 'Limit'],
];
const CHUNKING: Fields = [['chunk_length', 'Chunk length', '30000']];

function Splits({ splits, onChange }: { splits: SplitRule[]; onChange(splits: SplitRule[]): void }): ReactNode {
  const { depth, prefix, folder_matches: names } = splitSchema.shape;
  const isFree = (text: string | undefined, self?: SplitRule): boolean =>
    splits.every((other) => other === self || asFolder(other.prefix) !== asFolder(text));
  const added = isFree('') ? { depth: 1 } : { depth: 1, prefix: `folder-${splits.length + 1}` };
  return (
    <>
      {splits.map((split, i) => {
        const set = (change: Partial<SplitRule>): void => onChange(splits.with(i, { ...split, ...change }));
        return (
          <TextScope key={`${i} of ${splits.length}`} name={String(i)}>
            <Group gap={6} wrap="nowrap" align="start">
              <Field
                label="Depth"
                w={56}
                flex="none"
                description={undefined}
                required
                withAsterisk={false}
                isLive
                schema={depth}
                value={split.depth}
                onChange={(value) => set({ depth: value })}
              />
              <Field
                label="Prefix"
                required={!isFree('', split)}
                isLive
                schema={prefix.refine((text) => isFree(text, split), 'another split has it')}
                value={split.prefix}
                onChange={(value) => set({ prefix: value })}
              />
              <Field
                label="Folders"
                isLive
                schema={names}
                value={split.folder_matches}
                onChange={(value) => set({ folder_matches: value })}
              />
              <CloseButton
                mt={24}
                size="sm"
                aria-label="Remove this split"
                onClick={() => onChange(splits.toSpliced(i, 1))}
              />
            </Group>
          </TextScope>
        );
      })}
      <Group gap="xs" wrap="nowrap">
        <Button
          variant="default"
          size="compact-xs"
          flex="none"
          disabled={!isFree(added.prefix)}
          onClick={() => onChange([...splits, added])}
        >
          Add a split
        </Button>
        <Text fz={11} c="dimmed">
          Folders at a split’s depth are listed in parallel.
        </Text>
      </Group>
    </>
  );
}

export function ChunkForm({ chunks, onChange }: { chunks: Chunks; onChange(chunks: Chunks): void }): ReactNode {
  const { options = {}, splits = [] } = chunks;
  const set = (change: ChunkOptions): void => onChange({ ...chunks, options: { ...options, ...change } });
  const fields = (list: Fields): ReactNode =>
    list.map(([key, label, placeholder]) => (
      <Field
        key={key}
        {...{ label, placeholder }}
        isLive
        list={key === 'extensions' ? 'words' : undefined}
        schema={chunkOptionsShape[key] as z.ZodType}
        value={options[key]}
        onChange={(value) => set({ [key]: value })}
      />
    ));
  return (
    <>
      <Section title="Which files">{fields(COMMON)}</Section>
      <Section title="More filters" startsClosed={FURTHER.every(([key]) => options[key] === undefined)}>
        <Checkbox
          label="Match against the whole path"
          checked={options.match_full_path ?? false}
          onChange={({ target }) => set({ match_full_path: target.checked || undefined })}
        />
        {fields(FURTHER)}
      </Section>
      <Section title="Splits and chunks">
        {fields(CHUNKING)}
        <Splits
          splits={splits}
          onChange={(next) => onChange({ ...chunks, splits: next.length > 0 ? next : undefined })}
        />
      </Section>
    </>
  );
}
