import { Anchor, Badge, Button, Group, Stack, Text } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { lookOf } from '../../../shared/items/look.ts';
import { isObject } from '../../../shared/stac/document.ts';
import type { Detail } from '../../engine/fit/messages.ts';
import { useFits } from '../../state/fits.ts';
import { editSelected } from '../../state/item-edits.ts';
import { useOwnItem } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { usePicture } from '../../state/use-picture.ts';
import { describeBands } from '../../ui/band-words.ts';
import { groupsOfProperties } from '../../ui/field-words.ts';
import { Section } from '../../ui/Section.tsx';
import { AnyField } from './AnyField.tsx';
import { NewProperty, Property } from './Property.tsx';

const PICTURE_SIDE = 400;
const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
const TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'medium', timeZone: 'UTC' });

function whenOf({ datetime, start_datetime: start, end_datetime: end }: Record<string, unknown>): string {
  if (start && end) return DATE.formatRange(new Date(String(start)), new Date(String(end)));
  return String(datetime).includes('T00:00:00Z')
    ? DATE.format(new Date(String(datetime)))
    : `${TIME.format(new Date(String(datetime)))} UTC`;
}

function Assets({ assets }: Pick<Detail['whole'], 'assets'>): ReactNode {
  return Object.entries(assets).map(([key, asset]) => (
    <div key={key}>
      <Group gap={4}>
        <Text size="xs" fw={600} mr="auto">
          {String(asset.title ?? key)}
        </Text>
        {asset.roles?.slice(0, 2).map((role) => (
          <Badge key={role} size="xs" variant="default" tt="none" fw={500}>
            {role}
          </Badge>
        ))}
      </Group>
      <Text fz={11} c="dimmed">
        {[key, ...describeBands(asset)].join(' · ')}
      </Text>
    </div>
  ));
}

function Card({ detail: { id, whole, lead }, onShowJson }: { detail: Detail; onShowJson(): void }): ReactNode {
  const look = lookOf(whole, undefined, lead);
  const picture = usePicture(id, look, PICTURE_SIDE);
  const groups = useMemo(() => groupsOfProperties(whole), [whole]);
  const edit = useOwnItem().edits?.[id];
  const [editsAnyField, setEditsAnyField] = useState(false);
  const edited = isObject(edit?.properties) ? edit.properties : {};
  return (
    <article aria-label="Item card">
      {look && <div className="card-picture">{picture && <img src={picture} alt={`A picture of ${whole.id}`} />}</div>}
      <Stack gap={2} className="section">
        <Text component="h3" fw={650} size="lg" lh={1.3} style={{ overflowWrap: 'anywhere' }}>
          {String(whole.properties.title ?? whole.id)}
        </Text>
        <Text size="xs" c="dimmed">
          {whenOf(whole.properties)}
        </Text>
        <Group gap={6} mt={6}>
          <Button variant="default" size="compact-xs" onClick={() => setEditsAnyField(true)}>
            Edit any field…
          </Button>
          <Button variant="default" size="compact-xs" onClick={onShowJson}>
            Show the JSON
          </Button>
          {edit && (
            <Anchor component="button" size="xs" onClick={() => editSelected(undefined)}>
              Drop its edits
            </Anchor>
          )}
        </Group>
      </Stack>
      {groups.map(({ title, fields }, at) => (
        <Section key={title} title={title} startsClosed={fields[0].field.startsWith('proj:')}>
          <div>
            {fields
              .filter(({ value }) => value !== null)
              .map((each) => (
                <Property key={`${id} ${each.field}`} {...each} isEdited={each.field in edited} />
              ))}
          </div>
          {at === 0 && <NewProperty />}
        </Section>
      ))}
      <Section title="Assets">
        <Assets assets={whole.assets} />
      </Section>
      {editsAnyField && <AnyField item={whole} onClose={() => setEditsAnyField(false)} />}
    </article>
  );
}

/** The selected Item as a person reads it. A change here is for this one Item. */
export function ItemCard({ onShowJson }: { onShowJson(): void }): ReactNode {
  const [detail, id] = [useFits((state) => state.detail), useSelection((state) => state.id)];
  const isEdited = Boolean(useOwnItem().edits?.[id ?? '']);
  if (detail) return <Card {...{ detail, onShowJson }} />;
  return (
    <Text c="dimmed" p="md">
      {isEdited ? (
        <Anchor component="button" inherit onClick={() => editSelected(undefined)}>
          This Item cannot be made. Drop its edits
        </Anchor>
      ) : (
        'Select an Item in the list or on the map.'
      )}
    </Text>
  );
}
