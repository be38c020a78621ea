import { Badge, Button, Group, Menu, Text } from '@mantine/core';
import { IconChevronDown, IconPackageExport } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { hasEdits, useCatalog } from '../catalog/store.ts';
import { useExport } from '../export/store.ts';
import { isUnsaved, useRecipe } from '../recipe/store.ts';
import { perform, type Command } from './commands.ts';
import logo from './logo.svg';

const OPENERS: [Command, string][] = [
  ['open-folder', 'Folder…'],
  ['open-bucket', 'Bucket…'],
  ['open-recipe', 'Recipe…'],
  ['open-catalog', 'Catalog or payload…'],
  ['open-hrrr', 'NOAA HRRR…'],
  ['open-sample', 'The sample'],
];

export function Header(): ReactNode {
  const name = useRecipe(({ recipe, file }) => file?.split(/[\\/]/).at(-1) ?? recipe?.id);
  const hasFile = useRecipe(({ file }) => file !== undefined);
  const hasChanges = [useRecipe(isUnsaved), useCatalog(hasEdits)].includes(true);
  const isCatalog = useRecipe((state) => state.isCatalog);
  const isExporting = useExport(({ run }) => run?.status === 'running');
  return (
    <Group component="header" px="sm" gap="xs" wrap="nowrap">
      <img src={logo} alt="" width={24} height={24} />
      <Text component="h1" fw={650} size="lg">
        Stacsmith
      </Text>
      <Text c="dimmed" ml="xs" truncate>
        {name}
      </Text>
      {hasChanges && (
        <Badge variant="light" color="gray" tt="none" fw={500}>
          Unsaved
        </Badge>
      )}
      {name && (
        <Group gap="xs" ml="auto" wrap="nowrap">
          <Menu position="bottom-start">
            <Menu.Target>
              <Button variant="default" rightSection={<IconChevronDown size={14} />}>
                Open
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              {OPENERS.map(([command, label]) => (
                <Menu.Item key={command} onClick={() => perform(command)}>
                  {label}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
          {isCatalog ? (
            <Button onClick={() => perform('save')}>Save catalog</Button>
          ) : (
            <>
              <Button.Group>
                <Button variant="default" onClick={() => perform('save')}>
                  Save recipe
                </Button>
                {hasFile && (
                  <Button variant="default" onClick={() => perform('save-as')}>
                    Save as…
                  </Button>
                )}
              </Button.Group>
              <Button leftSection={<IconPackageExport size={16} />} onClick={() => perform('export')}>
                {isExporting ? 'Exporting…' : 'Export catalog'}
              </Button>
            </>
          )}
        </Group>
      )}
    </Group>
  );
}
