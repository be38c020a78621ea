import { Stack, Text, UnstyledButton } from '@mantine/core';
import { IconCloud, IconFileText, IconFolder } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { RecentPlace } from '../../../shared/api/overview.ts';
import { fileNameOf } from '../../../shared/api/plain-words.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { attempt } from '../../state/notice.ts';
import { openRecent } from '../../state/open-and-save.ts';
import { placesIn, usePreferences } from '../../state/preferences.ts';

export const useRecentPlaces = (): RecentPlace[] => placesIn(usePreferences(({ recent }) => recent));

export function PlaceIcon({ uri }: { uri: string }): ReactNode {
  const Picture = isUrl(uri) ? IconCloud : /\.[a-z]\w{1,7}$/i.test(uri) ? IconFileText : IconFolder;
  return <Picture size={15} stroke={1.6} style={{ flex: 'none' }} />;
}

/** The folder that holds a place. A long one is cut at its start, since its end tells namesakes apart. */
export function PlaceFolder({ uri }: { uri: string }): ReactNode {
  return (
    <Text size="xs" c="dimmed" truncate="start" ta="left">
      <bdi dir="ltr">{uri.slice(0, uri.lastIndexOf(fileNameOf(uri)))}</bdi>
    </Text>
  );
}

export function RecentPlaces(): ReactNode {
  const places = useRecentPlaces();
  if (places.length === 0) return null;
  return (
    <Stack component="section" aria-label="Recent" gap={0} w="100%" pt="xs" style={{ borderTop: 'var(--line)' }}>
      <Text component="h3" size="xs" fw={600} c="dimmed" ta="left" px={12} pb={2}>
        Recent
      </Text>
      {places.map((place) => (
        <UnstyledButton
          key={place.uri}
          className="row"
          title={place.uri}
          onClick={() => attempt(() => openRecent(place))}
        >
          <PlaceIcon uri={place.uri} />
          <Text truncate flex="none" maw="50%">
            {fileNameOf(place.uri)}
          </Text>
          <PlaceFolder uri={place.uri} />
        </UnstyledButton>
      ))}
    </Stack>
  );
}
