import { Badge, Group, Text } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { ExplainedFields } from '../../../shared/explain/explanation.ts';
import type { StacAsset } from '../../../shared/stac/document.ts';
import { describeBands } from '../../ui/band-words.ts';
import { ExplainedRow, type SettingLink } from './Source.tsx';

interface Props {
  name: string;
  asset: StacAsset;
  fields?: ExplainedFields;
  linkTo: SettingLink;
}

/** An asset on the card, which opens to each of its fields and its source. */
export function CardAsset({ name, asset, fields = {}, linkTo }: Props): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details
      className="card-asset"
      aria-label={`Asset ${name}`}
      onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}
    >
      <summary>
        <Group gap={4} wrap="nowrap">
          <Text size="xs" fw={600} mr="auto">
            {String(asset.title ?? name)}
          </Text>
          {asset.roles?.slice(0, 2).map((role) => (
            <Badge key={role} size="xs" variant="default" tt="none" fw={500} flex="none">
              {role}
            </Badge>
          ))}
          <IconChevronRight size={12} />
        </Group>
        <Text fz={11} c="dimmed">
          {[name, ...describeBands(asset)].join(' · ')}
        </Text>
      </summary>
      {isOpen &&
        Object.entries(fields).map(([field, explained]) => (
          <ExplainedRow key={field} label={field} {...{ explained, linkTo }} />
        ))}
    </details>
  );
}
