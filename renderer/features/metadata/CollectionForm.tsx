import { Autocomplete, Textarea, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import spdxIds from 'spdx-license-ids/index.json';
import { collectionSchema, recipeSchema } from '../../../shared/recipe/schema.ts';
import { edit, editCollection, ownCollectionOf, useCollection, useRecipe } from '../../state/recipe.ts';
import { editSetting } from '../../state/settings.ts';
import { Field } from '../../ui/Field.tsx';
import { FieldsBox } from '../../ui/FieldsBox.tsx';
import { Section } from '../../ui/Section.tsx';
import { useFormText } from '../../ui/use-typed-text.ts';
import { Links } from './Links.tsx';
import { PresetChanges, useWayBack } from './PresetChanges.tsx';
import { Providers } from './Providers.tsx';

const LICENCES = [
  ...new Set(['CC-BY-4.0', 'CC0-1.0', 'CC-BY-SA-4.0', 'CC-BY-NC-4.0', 'ODbL-1.0', 'PDDL-1.0', 'other', ...spdxIds]),
];

interface Words {
  title?: string;
  description?: string;
}

function TitleAndDescription({
  of,
  words,
  wayBack,
  onChange,
}: {
  of: string;
  words: Words;
  wayBack?(key: keyof Words): ReactNode;
  onChange(key: keyof Words, text: string | undefined): void;
}): ReactNode {
  return (
    <>
      <TextInput
        label="Title"
        aria-label={`${of} title`}
        value={words.title ?? ''}
        rightSection={wayBack?.('title')}
        onChange={({ target }) => onChange('title', target.value || undefined)}
      />
      <Textarea
        label="Description"
        aria-label={`${of} description`}
        description="Markdown. Left empty, it is the title."
        autosize
        minRows={of === 'Collection' ? 5 : 2}
        value={words.description ?? ''}
        rightSection={wayBack?.('description')}
        onChange={({ target }) => onChange('description', target.value || undefined)}
      />
    </>
  );
}

function Licence(): ReactNode {
  const { license: stored = '' } = useCollection();
  const wayBack = useWayBack();
  const [draft, setDraft] = useState<{ text: string; stored: string }>();
  // What was typed gives way to a value from elsewhere, such as an undo.
  const text = draft?.stored === stored ? draft.text : stored;
  const known = (typed: string): string | undefined =>
    LICENCES.find((id) => id.toLowerCase() === typed.trim().toLowerCase());
  const onChange = (typed: string): void => {
    const license = known(typed) ?? collectionSchema.shape.license.safeParse(typed.trim()).data;
    setDraft({ text: typed, stored: license ?? '' });
    editSetting('license', license || undefined);
  };
  const isRefused = !collectionSchema.shape.license.safeParse(text.trim()).success;
  const fault = `This is not an SPDX identifier${isRefused ? ', so “other” is written' : ''}.`;
  const ref = useFormText({
    label: 'Licence',
    text: isRefused ? text : undefined,
    refusal: fault,
    drop: () => setDraft(undefined),
  });
  return (
    <Autocomplete
      ref={ref}
      label="Licence"
      placeholder="other"
      description="An SPDX identifier, or other."
      data={LICENCES}
      limit={7}
      error={text.trim() && !known(text) && fault}
      value={text}
      rightSection={wayBack('license')}
      onChange={onChange}
    />
  );
}

export function CollectionForm(): ReactNode {
  const recipe = useRecipe((state) => state.recipe!);
  const [collection, own] = [useCollection(), useRecipe(ownCollectionOf)!];
  const wayBack = useWayBack();
  const isFree = (id: string): boolean =>
    recipe.collections.every((other) => other === own || other.id.toLowerCase() !== id.toLowerCase());
  return (
    <>
      <Section title="Collection">
        <TitleAndDescription of="Collection" words={collection} wayBack={wayBack} onChange={editSetting} />
        <Licence />
        <Field
          label="Licence URL"
          schema={collectionSchema.shape.license_url.unwrap()}
          value={collection.license_url}
          rightSection={wayBack('license_url')}
          onChange={(url) => editSetting('license_url', url)}
        />
        <Field
          label="Keywords"
          placeholder="Separated by commas"
          list="commas"
          schema={collectionSchema.shape.keywords.unwrap()}
          value={collection.keywords}
          rightSection={wayBack('keywords')}
          onChange={(keywords) => editSetting('keywords', keywords)}
        />
        <Field
          label="Id"
          aria-label="Collection id"
          required
          schema={collectionSchema.shape.id.refine(isFree, 'another collection has this id')}
          value={collection.id}
          onChange={(id) => editCollection({ id })}
        />
      </Section>
      <Section title="Providers" startsClosed={!collection.providers}>
        <Providers providers={collection.providers} onChange={(providers) => editSetting('providers', providers)} />
      </Section>
      <Links links={collection.links} extensions={collection.extensions} onChange={editSetting} />
      <Section title="Other fields and assets" startsClosed={!collection.fields && !collection.assets}>
        <FieldsBox
          label="Fields"
          description="One a line."
          placeholder="sci:doi: 10.5066/P9OGBGM6"
          schema={collectionSchema.shape.fields.unwrap()}
          value={collection.fields}
          onChange={(fields) => editSetting('fields', fields)}
        />
        <FieldsBox
          label="Assets"
          description="Files of the whole Collection, such as a guide."
          placeholder="guide: { href: https://example.org/guide.pdf }"
          schema={collectionSchema.shape.assets.unwrap()}
          value={collection.assets}
          onChange={(assets) => editSetting('assets', assets)}
        />
      </Section>
      <Section title="Catalog" startsClosed>
        <TitleAndDescription of="Catalog" words={recipe} onChange={(key, text) => edit({ [key]: text })} />
        <Field
          label="Id"
          aria-label="Catalog id"
          required
          schema={recipeSchema.shape.id}
          value={recipe.id}
          onChange={(id) => edit({ id })}
        />
      </Section>
      <PresetChanges />
    </>
  );
}
