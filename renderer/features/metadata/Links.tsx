import { Autocomplete, CloseButton, Group, Paper, Stack } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { extensionsSchema, linkSchema } from '../../../shared/recipe/asset-schema.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { AddRow } from '../../ui/AddRow.tsx';
import { Field } from '../../ui/Field.tsx';
import { Section } from '../../ui/Section.tsx';
import { TextScope } from '../../ui/TextScope.tsx';
import { useRows } from '../../ui/use-rows.ts';

type Lists = Pick<ItemRecipe, 'links' | 'extensions'>;

const RELATIONS = ['about', 'license', 'cite-as', 'describedby', 'via', 'derived_from', 'related'];

/** An address as a browser's bar shows it. With no scheme, a STAC client would look for it beside the catalog's files. */
const BARE_ADDRESS = /^(www\.|([\w-]+\.)+([a-z]{2,3}\/|(com|org|net|gov|edu|int)$))/i;
const HREF = linkSchema.shape.href.refine(
  (href) => !BARE_ADDRESS.test(href),
  'start a web address with https://, and a path in the catalog with ./',
);

/** A link needs a relation, so an emptied field changes nothing, and shows the link's again when it is left. */
function Relation({ value, onChange }: { value: string; onChange(rel: string): void }): ReactNode {
  const [isEmpty, setIsEmpty] = useState(false);
  const type = (text: string): void => {
    setIsEmpty(text.trim() === '');
    if (text.trim()) onChange(text.trim());
  };
  return (
    <Autocomplete
      flex={1}
      aria-label="Relation type"
      placeholder={value}
      data={RELATIONS}
      value={isEmpty ? '' : value}
      onChange={type}
      onBlur={() => setIsEmpty(false)}
    />
  );
}

interface Props extends Lists {
  onChange<Key extends keyof Lists>(key: Key, list: Lists[Key]): void;
}

export function Links({ links = [], extensions, onChange }: Props): ReactNode {
  const { rows, isAdding, add, set, remove } = useRows(
    links,
    ({ href }) => href !== '',
    (next) => onChange('links', next),
  );
  return (
    <Section title="Links and extensions" startsClosed={links.length === 0}>
      {rows.map((link, at) => (
        <TextScope key={`${at} of ${rows.length}`} name={String(at)}>
          <Paper withBorder p="xs" component={Stack} style={{ gap: 6 }}>
            <Group gap={6} wrap="nowrap">
              <Relation value={link.rel} onChange={(rel) => set(at, { rel })} />
              <CloseButton size="sm" aria-label="Remove this link" onClick={() => remove(at)} />
            </Group>
            <Field
              aria-label="Link URL"
              placeholder="URL"
              autoFocus={at === links.length}
              required
              description={undefined}
              schema={HREF}
              value={link.href}
              onChange={(href) => set(at, { href })}
            />
            <Field
              aria-label="Title of the link"
              placeholder="Title"
              description={undefined}
              schema={linkSchema.shape.title}
              value={link.title}
              onChange={(title) => set(at, { title })}
            />
          </Paper>
        </TextScope>
      ))}
      <AddRow
        label="Add a link"
        lacking={isAdding ? 'a URL' : undefined}
        onAdd={() => add({ rel: 'about', href: '' })}
      />
      <Field
        label="Further extensions"
        description="The URLs of their schemas. The common ones are listed by themselves."
        list="words"
        schema={extensionsSchema}
        value={extensions}
        onChange={(next) => onChange('extensions', next)}
      />
    </Section>
  );
}
