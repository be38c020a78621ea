import { ActionIcon, Group, Menu, NativeSelect } from '@mantine/core';
import { IconDots, IconPencil, IconPlus, IconTrash } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { collectionSchema } from '../../../shared/recipe/schema.ts';
import { announce, attempt } from '../../state/notice.ts';
import { pickLocation } from '../../state/pick.ts';
import { addCollections, removeCollection } from '../../state/products.ts';
import { editCollection, showCollection, useRecipe } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';

function add(kind: 'source' | 'bucket'): void {
  attempt(async () => {
    const source = await pickLocation(kind);
    if (source) await addCollections(source);
  });
}

export function CollectionChoice(): ReactNode {
  const ids = useRecipe(useShallow(({ recipe }) => recipe!.collections.map(({ id }) => id)));
  const [current, isCatalog] = [useRecipe((state) => state.current), useRecipe((state) => state.isCatalog)];
  const [isRenaming, setIsRenaming] = useState(false);
  if (isCatalog) return null;
  const isFree = (id: string): boolean =>
    ids.every((other, at) => at === current || other.toLowerCase() !== id.toLowerCase());
  const remove = (): void => (removeCollection(), announce(`Removed ${ids[current]}. Undo brings it back.`, 'plain'));
  return (
    <Group gap={4} wrap="nowrap" align="start">
      {isRenaming ? (
        <Field
          flex={1}
          aria-label="New name of the Collection"
          autoFocus
          required
          description={undefined}
          schema={collectionSchema.shape.id.refine(isFree, 'another Collection has this name')}
          value={ids[current]}
          onChange={(id) => (editCollection({ id }), setIsRenaming(false))}
          onKeyUp={({ key }) => key === 'Escape' && setIsRenaming(false)}
        />
      ) : (
        <NativeSelect
          flex={1}
          aria-label="Collection on screen"
          data={ids.map((label, index) => ({ value: String(index), label }))}
          value={current}
          onChange={({ target }) => showCollection(Number(target.value))}
        />
      )}
      <Menu position="bottom-end" shadow="md" returnFocus={!isRenaming}>
        <Menu.Target>
          <ActionIcon variant="default" size={30} aria-label="Collections">
            <IconDots size={16} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item leftSection={<IconPlus size={14} />} onClick={() => add('source')}>
            Add a Collection from a folder…
          </Menu.Item>
          <Menu.Item leftSection={<IconPlus size={14} />} onClick={() => add('bucket')}>
            Add a Collection from a bucket…
          </Menu.Item>
          <Menu.Item leftSection={<IconPencil size={14} />} onClick={() => setIsRenaming(!isRenaming)}>
            Rename this Collection
          </Menu.Item>
          <Menu.Item leftSection={<IconTrash size={14} />} disabled={ids.length === 1} onClick={remove}>
            Remove this Collection
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}
