import { ActionIcon, Badge, Button, Group, Menu, Text, UnstyledButton } from '@mantine/core';
import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconChevronDown,
  IconCommand,
  IconMoon,
  IconPackageExport,
  IconSun,
  type Icon,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { fileNameOf } from '../../shared/api/plain-words.ts';
import { useExport } from '../features/export/store.ts';
import { PlaceFolder, PlaceIcon, useRecentPlaces } from '../features/open/RecentPlaces.tsx';
import { hasEdits, useCatalog } from '../state/catalog.ts';
import { useHistory } from '../state/history.ts';
import { attempt } from '../state/notice.ts';
import { openRecent } from '../state/open-and-save.ts';
import { useIsDark } from '../state/preferences.ts';
import { isUnsaved, useRecipe } from '../state/recipe.ts';
import { refusedTexts, useTypedTexts } from '../ui/typed-text.ts';
import { CatalogActions } from './CatalogActions.tsx';
import { COMMANDS, perform } from './commands.ts';
import logo from './logo.svg';
import { goToStep, STEPS, useStep } from './steps.ts';

const OPENERS = ['open-folder', 'open-bucket', 'open-recipe', 'open-catalog', 'open-hrrr', 'open-sample'] as const;

function Steps(): ReactNode {
  const current = useStep(({ step }) => step);
  return (
    <nav aria-label="Steps" className="steps">
      {STEPS.map((step) => (
        <UnstyledButton key={step} aria-current={step === current ? 'step' : undefined} onClick={() => goToStep(step)}>
          {step}
        </UnstyledButton>
      ))}
    </nav>
  );
}

function RecentItems(): ReactNode {
  const places = useRecentPlaces();
  return (
    places.length > 0 && (
      <>
        <Menu.Divider />
        <Menu.Label c="dimmed">Recent</Menu.Label>
        {places.map((place) => (
          <Menu.Item
            key={place.uri}
            title={place.uri}
            leftSection={<PlaceIcon uri={place.uri} />}
            onClick={() => attempt(() => openRecent(place))}
          >
            <div style={{ maxWidth: 220 }}>
              <Text truncate>{fileNameOf(place.uri)}</Text>
              <PlaceFolder uri={place.uri} />
            </div>
          </Menu.Item>
        ))}
      </>
    )
  );
}

function Tools({ isOpen }: { isOpen: boolean }): ReactNode {
  const [canUndo, canRedo] = useHistory(useShallow(({ past, future }) => [past.length > 0, future.length > 0]));
  const isDark = useIsDark();
  const tool = (command: keyof typeof COMMANDS, Picture: Icon, disabled = false): ReactNode => (
    <ActionIcon
      variant="subtle"
      color="gray"
      className="tool"
      aria-label={COMMANDS[command].label}
      title={COMMANDS[command].label}
      disabled={disabled}
      onClick={() => perform(command)}
    >
      <Picture size={17} stroke={1.7} />
    </ActionIcon>
  );
  return (
    <Group gap={0} ml="auto" wrap="nowrap" flex="none">
      {isOpen && tool('undo', IconArrowBackUp, !canUndo)}
      {isOpen && tool('redo', IconArrowForwardUp, !canRedo)}
      {tool('palette', IconCommand)}
      {tool('theme', isDark ? IconSun : IconMoon)}
    </Group>
  );
}

export function Header(): ReactNode {
  const isPayload = useCatalog(({ payload }) => payload !== undefined);
  const rootId = useCatalog(({ documents: [root], payload }) => (root && !payload ? String(root.id) : undefined));
  const name = useRecipe(({ recipe, file }) => rootId || (file?.split(/[\\/]/).at(-1) ?? recipe?.id));
  const hasRefusedText = useTypedTexts((all) => refusedTexts(all).length > 0);
  const hasChanges = [useRecipe(isUnsaved), useCatalog(hasEdits), Boolean(name) && hasRefusedText].includes(true);
  const isCatalog = useRecipe((state) => state.isCatalog);
  const isExporting = useExport(({ run }) => run?.status === 'running');
  return (
    <Group component="header" px="sm" gap="xs" wrap="nowrap">
      <img src={logo} alt="" width={24} height={24} />
      <Text component="h1" fw={650} size="lg" className={name && 'wordmark'}>
        Stacsmith
      </Text>
      <div className="document-name">
        <Text c="dimmed" truncate title={name}>
          {name}
        </Text>
        {hasChanges && (
          <Badge variant="default" flex="none" tt="none" fw={500}>
            Unsaved
          </Badge>
        )}
      </div>
      {name && !isCatalog && <Steps />}
      <Tools isOpen={Boolean(name)} />
      {name && (
        <Group gap={6} wrap="nowrap" flex="none">
          <Menu position="bottom-start">
            <Menu.Target>
              <Button variant="default" rightSection={<IconChevronDown size={14} />}>
                File
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              {OPENERS.map((command) => (
                <Menu.Item key={command} onClick={() => perform(command)}>
                  {COMMANDS[command].label}
                </Menu.Item>
              ))}
              {!isCatalog && (
                <>
                  <Menu.Divider />
                  <Menu.Item onClick={() => perform('save-as')}>{COMMANDS['save-as'].label}</Menu.Item>
                </>
              )}
              <RecentItems />
            </Menu.Dropdown>
          </Menu>
          {isCatalog && <CatalogActions />}
          {isCatalog ? (
            <Button onClick={() => perform('save')}>Save {isPayload ? 'payload' : 'catalog'}</Button>
          ) : (
            <>
              <Button variant="default" onClick={() => perform('save')}>
                Save recipe
              </Button>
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
