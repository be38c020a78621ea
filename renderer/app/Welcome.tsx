import { Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { IconCloud, IconFileText, IconFolderOpen, IconSitemap, IconSparkles, IconWind } from '@tabler/icons-react';
import { useEffect, type ReactNode } from 'react';
import { ask } from '../engine/client.ts';
import { theMap } from '../features/map/the-map.ts';
import { RecentPlaces } from '../features/open/RecentPlaces.tsx';
import { perform } from './commands.ts';
import logo from './logo.svg';

/** The map and the engine's threads start while the user is choosing. A fault in either shows when it is needed. */
function getReady(): void {
  void Promise.allSettled([theMap(), ask('warm', {})]);
}

export function Welcome(): ReactNode {
  useEffect(getReady, []);
  return (
    <main className="welcome">
      <Paper withBorder radius="lg" w={700}>
        <Stack align="center" gap="md" ta="center">
          <img src={logo} alt="" width={56} height={56} />
          <Title order={2} fz={24} fw={650}>
            From a folder to a STAC catalog
          </Title>
          <Text c="dimmed" size="lg" maw={460}>
            Drop a folder or an archive anywhere in this window. Its files are gathered into Items, which you can see on
            a map, describe and export.
          </Text>
          <Group mt="sm">
            <Button size="sm" leftSection={<IconFolderOpen size={18} />} onClick={() => perform('open-folder')}>
              Open a folder
            </Button>
            <Button
              size="sm"
              variant="light"
              leftSection={<IconSparkles size={18} />}
              onClick={() => perform('open-sample')}
            >
              Try the sample
            </Button>
          </Group>
          <Group gap={4}>
            <Button
              variant="subtle"
              className="tool"
              leftSection={<IconCloud size={16} />}
              onClick={() => perform('open-bucket')}
            >
              Open a bucket
            </Button>
            <Button
              variant="subtle"
              className="tool"
              leftSection={<IconFileText size={16} />}
              onClick={() => perform('open-recipe')}
            >
              Open a recipe
            </Button>
            <Button
              variant="subtle"
              className="tool"
              leftSection={<IconSitemap size={16} />}
              onClick={() => perform('open-catalog')}
            >
              Open a catalog
            </Button>
            <Button
              variant="subtle"
              className="tool"
              leftSection={<IconWind size={16} />}
              onClick={() => perform('open-hrrr')}
            >
              NOAA HRRR
            </Button>
          </Group>
          <RecentPlaces />
        </Stack>
      </Paper>
    </main>
  );
}
