import { Button, Checkbox, Group, NumberInput, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { QUEUE_WAIT_SECONDS } from '../../../shared/api/catalog-work.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { follow } from '../../engine/client.ts';
import { Section } from '../../ui/Section.tsx';
import { rememberAddress, useLastAddress } from './api-addresses.ts';
import { PublishOutcome } from './PublishOutcome.tsx';
import { usePublishing, type Send } from './use-publishing.ts';

interface Settings {
  /** Absent until the user types one. */
  api?: string;
  token: string;
  prunes: boolean;
  wait: number | string;
}

const EXPORT_WITH_BASE_URL = 'Serve the files, and export again with their address as the Public base URL of assets.';

/**
 * The fields and buttons that publish the catalog at `uri`. The token lives in this hook's state, and nowhere else.
 * `localAssetFix` says how this kind of catalog gets hrefs that the API's users can follow.
 */
export function usePublishForm(uri: string, localAssetFix: string, send: Send): ReactNode {
  const [settings, setSettings] = useState<Settings>({ token: '', prunes: false, wait: QUEUE_WAIT_SECONDS });
  const last = useLastAddress(uri);
  const { api = last, token, prunes, wait } = settings;
  const { outcome, start, stop, clear } = usePublishing(send);
  const isRunning = outcome.percent !== undefined;
  // What was counted or asked was about the settings as they stood.
  const change = (changed: Partial<Settings>): void => (setSettings({ ...settings, ...changed }), clear());
  const begin = (isDryRun: boolean): void => {
    setSettings({ ...settings, api });
    rememberAddress(uri, api.trim());
    const waitSeconds = wait === '' ? undefined : Number(wait);
    void start({ api: api.trim(), token: token.trim() || undefined, prunes, waitSeconds, isDryRun });
  };
  return (
    <>
      <TextInput
        label="Address of the API"
        description="It is remembered, without any key in its query."
        placeholder="https://example.org/stac"
        data-autofocus
        disabled={isRunning}
        value={api}
        onChange={({ target }) => change({ api: target.value })}
      />
      <TextInput
        label="Token"
        type="password"
        autoComplete="off"
        description="Sent to the API as a bearer token, and never stored. If this is empty, STACSMITH_API_TOKEN is used."
        disabled={isRunning}
        value={token}
        onChange={({ target }) => change({ token: target.value })}
      />
      <NumberInput
        size="xs"
        label="Seconds to wait for changes that the API has queued"
        placeholder={String(QUEUE_WAIT_SECONDS)}
        allowNegative={false}
        disabled={isRunning}
        value={wait}
        onChange={(next) => change({ wait: next })}
      />
      <Group gap="xs" justify="end">
        <Checkbox
          flex={1}
          label="Delete the Items that these Collections no longer have"
          disabled={isRunning}
          checked={prunes}
          onChange={({ target }) => change({ prunes: target.checked })}
        />
        <Button variant="default" disabled={isRunning || !api.trim()} onClick={() => begin(true)}>
          Compare
        </Button>
        <Button
          variant={isRunning ? 'default' : 'filled'}
          disabled={!api.trim()}
          onClick={isRunning ? ({ detail }) => detail < 2 && stop() : () => begin(false)}
        >
          {isRunning ? 'Stop' : 'Publish'}
        </Button>
      </Group>
      <PublishOutcome outcome={outcome} localAssetFix={localAssetFix} onCancel={clear} />
    </>
  );
}

/** Sends a catalog that has just been exported on to a STAC API. Folding the section away does not stop that. */
export function PublishToApi({ catalog }: { catalog: Store }): ReactNode {
  const form = usePublishForm(catalog.uri, EXPORT_WITH_BASE_URL, (request, signal) =>
    follow('publish', { catalog, ...request }, signal),
  );
  return (
    <Section title="Publish to a STAC API" startsClosed isBare>
      {form}
    </Section>
  );
}
