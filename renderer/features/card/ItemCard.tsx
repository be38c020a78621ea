import { Anchor, Button, Group, Stack, Text } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { laterTasksText } from '../../../shared/explain/words.ts';
import { lookOf } from '../../../shared/items/look.ts';
import type { ProblemDetails } from '../../../shared/problem.ts';
import { isObject } from '../../../shared/stac/document.ts';
import type { Detail } from '../../engine/fit/messages.ts';
import { useFits } from '../../state/fits.ts';
import { editSelected } from '../../state/item-edits.ts';
import { useOwnItem } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { usePicture } from '../../state/use-picture.ts';
import { useExplanation } from '../../state/use-explanation.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { FirstFew } from '../../ui/FirstFew.tsx';
import { groupsOfProperties, labelOf } from '../../ui/field-words.ts';
import { Section } from '../../ui/Section.tsx';
import { AnyField } from './AnyField.tsx';
import { CardAsset } from './CardAsset.tsx';
import { NewProperty, Property } from './Property.tsx';
import { ExplainedRow, Source, type SettingLink } from './Source.tsx';

const PICTURE_SIDE = 400;
const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
const TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'medium', timeZone: 'UTC' });

function whenOf({ datetime, start_datetime: start, end_datetime: end }: Record<string, unknown>): string {
  if (start && end) return DATE.formatRange(new Date(String(start)), new Date(String(end)));
  return String(datetime).includes('T00:00:00Z')
    ? DATE.format(new Date(String(datetime)))
    : `${TIME.format(new Date(String(datetime)))} UTC`;
}

interface Props {
  onShowJson(): void;
  /** Gives what leads to the control of a recipe's setting, where the app has one. */
  linkTo(place: Pick<ProblemDetails, 'setting' | 'field' | 'asset'>): (() => void) | undefined;
}

function Card({ detail: { id, whole, lead }, onShowJson, linkTo }: Props & { detail: Detail }): ReactNode {
  const { explanation, error } = useExplanation(id);
  const linkFor =
    (property: string): SettingLink =>
    (setting) =>
      linkTo({ setting, field: `properties.${property}` });
  const look = lookOf(whole, undefined, lead);
  const picture = usePicture(id, look, PICTURE_SIDE);
  const groups = useMemo(() => groupsOfProperties(whole), [whole]);
  const edit = useOwnItem().edits?.[id];
  const [editsAnyField, setEditsAnyField] = useState(false);
  const edited = isObject(edit?.properties) ? edit.properties : {};
  const listed = new Set(
    groups.flatMap(({ fields }) => fields.filter(({ value }) => value !== null)).map(({ field }) => field),
  );
  const unlisted = Object.entries(explanation?.properties ?? {}).filter(
    ([field, { value, outranked }]) => !listed.has(field) && (value !== null || outranked.length > 0),
  );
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
        {error && <AdviceBox advice={{ ...error, cause: `the sources of its values are not known: ${error.cause}` }} />}
        {Boolean(explanation?.laterTasks.length) && (
          <Text fz={11} c="dimmed" mt={6}>
            {laterTasksText(explanation!.laterTasks)}
          </Text>
        )}
      </Stack>
      {groups.map(({ title, fields }, at) => (
        <Section key={title} title={title} startsClosed={fields[0].field.startsWith('proj:')}>
          <div>
            {fields
              .filter(({ value }) => value !== null)
              .map((each) => (
                <div key={`${id} ${each.field}`} data-property={each.field}>
                  <Property {...each} isEdited={each.field in edited} />
                  <Source explained={explanation?.properties[each.field]} linkTo={linkFor(each.field)} />
                </div>
              ))}
          </div>
          {at === 0 && <NewProperty />}
        </Section>
      ))}
      {unlisted.length > 0 && (
        <Section title="Other and removed values">
          <div>
            {unlisted.map(([field, explained]) => (
              <ExplainedRow key={field} label={labelOf(field)} explained={explained} linkTo={linkFor(field)} />
            ))}
          </div>
        </Section>
      )}
      <Section title="Assets">
        <FirstFew key={id} all={Object.entries(whole.assets)}>
          {(shown) =>
            shown.map(([name, asset]) => (
              <CardAsset
                key={name}
                {...{ name, asset }}
                fields={explanation?.assets[name]}
                linkTo={(setting) => linkTo({ setting, asset: name })}
              />
            ))
          }
        </FirstFew>
      </Section>
      <Section title="Id and footprint" startsClosed>
        <div>
          {Object.entries(explanation?.fields ?? {}).map(([field, explained]) => (
            <ExplainedRow key={field} label={field} explained={explained} linkTo={(setting) => linkTo({ setting })} />
          ))}
        </div>
      </Section>
      {editsAnyField && <AnyField item={whole} onClose={() => setEditsAnyField(false)} />}
    </article>
  );
}

/** The selected Item as a person reads it. A change here is for this one Item. */
export function ItemCard(props: Props): ReactNode {
  const [detail, id] = [useFits((state) => state.detail), useSelection((state) => state.id)];
  const isEdited = Boolean(useOwnItem().edits?.[id ?? '']);
  if (detail) return <Card {...props} detail={detail} />;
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
