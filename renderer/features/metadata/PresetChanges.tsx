import { ActionIcon, Button, Group, Text, Tooltip } from '@mantine/core';
import { IconArrowBackUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { nameOf } from '../../../shared/merge/align.ts';
import { departuresOf, type Departure } from '../../../shared/recipe/preset-edits.ts';
import { isObject } from '../../../shared/stac/document.ts';
import { presetOf } from '../../state/presets.ts';
import { ownCollectionOf, useRecipe } from '../../state/recipe.ts';
import { restoreSetting } from '../../state/settings.ts';
import { Section } from '../../ui/Section.tsx';

function useDepartures(): Departure[] {
  const own = useRecipe(ownCollectionOf)!;
  const preset = presetOf(own);
  return preset ? departuresOf(own, preset) : [];
}

function wordsFor(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsFor).join(', ');
  return isObject(value) ? (nameOf(value) ?? JSON.stringify(value)) : String(value);
}

/** Gives the button that stands at the end of a setting's field while that differs from the preset. */
export function useWayBack(): (setting: string) => ReactNode {
  const departures = useDepartures();
  return (setting) => {
    const departure = departures.find((each) => each.setting === setting);
    if (!departure) return undefined;
    return (
      <Tooltip multiline maw={280} label={`Use the preset’s: ${wordsFor(departure.presetValue)}`}>
        <ActionIcon
          variant="subtle"
          color="gray"
          size="sm"
          aria-label={`Use the preset’s ${setting}`}
          onClick={() => restoreSetting(setting)}
        >
          <IconArrowBackUp size={14} />
        </ActionIcon>
      </Tooltip>
    );
  };
}

/** Each of the preset's values that the recipe clears or replaces, with the way back to it. */
export function PresetChanges(): ReactNode {
  const departures = useDepartures();
  if (departures.length === 0) return null;
  return (
    <Section title="Changes to the preset">
      {departures.map(({ setting, presetValue, isCleared }) => (
        <Group key={setting} wrap="nowrap" gap="xs">
          <div style={{ flex: 1, minWidth: 0 }}>
            <Text size="xs" className="code" truncate title={setting}>
              {setting}
            </Text>
            <Text fz={11} c="dimmed" truncate title={wordsFor(presetValue)}>
              {isCleared ? 'Cleared' : 'Replaced'}. The preset has: {wordsFor(presetValue)}
            </Text>
          </div>
          <Button
            variant="default"
            size="compact-xs"
            flex="none"
            aria-label={`Restore ${setting}`}
            onClick={() => restoreSetting(setting)}
          >
            Restore
          </Button>
        </Group>
      ))}
    </Section>
  );
}
