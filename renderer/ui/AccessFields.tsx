import { Checkbox, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { storeSchema, type Store } from '../../shared/recipe/source-schema.ts';
import { Field } from './Field.tsx';

type TextKey = 'endpoint' | 'region' | 'billing_project' | 'token' | 'account_key';
type FlagKey = 'anonymous' | 'requester_pays';

const LABELS: Record<TextKey | FlagKey, string> = {
  endpoint: 'Endpoint',
  region: 'Region',
  billing_project: 'Billing project',
  token: 'Token',
  account_key: 'Account key',
  anonymous: 'Public: send no credentials',
  requester_pays: 'Requester pays',
};
const BY_SCHEME: Record<string, [TextKey[], FlagKey[]] | undefined> = {
  s3: [
    ['endpoint', 'region'],
    ['anonymous', 'requester_pays'],
  ],
  gs: [['endpoint', 'billing_project'], ['anonymous']],
  blob: [['token', 'account_key', 'endpoint'], ['anonymous']],
  http: [['token'], []],
  https: [['token'], []],
};

/** How to reach a store: only the fields that its kind has. */
export function AccessFields({
  store,
  onChange,
  columns = 1,
}: {
  store: Store;
  onChange(change: Partial<Store>): void;
  columns?: number;
}): ReactNode {
  const [texts, flags] = BY_SCHEME[store.uri.split('://')[0]] ?? [];
  if (!texts || !flags) return null;
  return (
    <>
      <SimpleGrid cols={columns} spacing="xs">
        {texts.map((key) => (
          <Field
            key={key}
            label={LABELS[key]}
            description={storeSchema.shape[key].unwrap().description}
            schema={storeSchema.shape[key]}
            value={store[key]}
            onChange={(value) => onChange({ [key]: value })}
          />
        ))}
      </SimpleGrid>
      <SimpleGrid cols={columns} spacing="xs">
        {flags.map((key) => (
          <Checkbox
            key={key}
            label={LABELS[key]}
            checked={store[key] ?? false}
            onChange={({ target }) => onChange({ [key]: target.checked || undefined })}
          />
        ))}
      </SimpleGrid>
    </>
  );
}
