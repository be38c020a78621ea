import { Button, Checkbox, Group, NativeSelect, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Source, Store } from '../../../shared/recipe/source-schema.ts';
import { attempt } from '../../state/notice.ts';
import { pickLocation } from '../../state/pick.ts';
import { editCollection, useCollection } from '../../state/recipe.ts';
import { AccessFields } from '../../ui/AccessFields.tsx';
import { Section } from '../../ui/Section.tsx';
import { TextScope } from '../../ui/TextScope.tsx';
import { ChunkFiles } from './ChunkFiles.tsx';
import { ChunkForm } from './ChunkForm.tsx';
import { ChunkPreview } from './ChunkPreview.tsx';

/** `selection` is the form of a collection whose files are not listed. */
export function SourcePanel({ selection }: { selection?: ReactNode }): ReactNode {
  const { asset_storage: sources } = useCollection();
  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, sources.length - 1);
  const source = sources[index];
  const { chunks, archives, ...store } = source;
  const replace = (next: Source): void => editCollection({ asset_storage: sources.with(index, next) });
  const pick = (kind: 'source' | 'bucket', use: (picked: Store) => void, start?: Store): void =>
    attempt(async () => {
      const picked = await pickLocation(kind, { start });
      if (picked) use(picked);
    });
  const add = (picked: Store): void => {
    editCollection({ asset_storage: [...sources, { ...picked, archives: true }] });
    setChosen(sources.length);
  };
  return (
    <div className="pane" style={{ height: '100%' }}>
      <TextScope key={index} name={String(index)}>
        <div className="scrolls">
          <Section title="Location">
            {sources.length > 1 ? (
              <NativeSelect
                aria-label="Source"
                data={sources.map(({ uri }, i) => ({ value: String(i), label: uri }))}
                value={index}
                onChange={({ target }) => setChosen(Number(target.value))}
              />
            ) : (
              <Text size="xs" style={{ overflowWrap: 'anywhere' }}>
                {source.uri}
              </Text>
            )}
            <Group gap={6}>
              <Button
                variant="default"
                size="compact-xs"
                onClick={() => pick('source', (picked) => replace({ ...picked, archives, chunks }), store)}
              >
                Change…
              </Button>
              <Button variant="default" size="compact-xs" onClick={() => pick('source', add)}>
                Add a folder…
              </Button>
              <Button variant="default" size="compact-xs" onClick={() => pick('bucket', add)}>
                Add a bucket…
              </Button>
              {sources.length > 1 && (
                <Button
                  variant="default"
                  size="compact-xs"
                  onClick={() => editCollection({ asset_storage: sources.toSpliced(index, 1) })}
                >
                  Remove
                </Button>
              )}
            </Group>
            <AccessFields store={store} onChange={(change) => replace({ ...source, ...change })} />
            {!selection && (
              <Checkbox
                label="Read inside archives"
                description="Each zip, tar, tar.gz or gzipped file counts as what it unpacks to."
                checked={archives ?? false}
                onChange={({ target }) => replace({ ...source, archives: target.checked || undefined })}
              />
            )}
          </Section>
          {selection ?? (
            <>
              <ChunkForm chunks={chunks ?? {}} onChange={(next) => replace({ ...source, chunks: next })} />
              <ChunkFiles />
            </>
          )}
        </div>
      </TextScope>
      {!selection && <ChunkPreview sources={sources} />}
    </div>
  );
}
