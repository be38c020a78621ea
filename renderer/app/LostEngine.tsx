import { Button, Group, Text, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { desktop } from '../engine/desktop.ts';
import { moveTo } from '../state/drafts.ts';
import { attempt } from '../state/notice.ts';
import { ENGINE_URL, useIsUnstored } from '../state/stranded-drafts.ts';

function NewUrl(): ReactNode {
  const [text, setText] = useState('');
  const url = text.trim();
  return (
    <form action={() => attempt(async () => moveTo(url))}>
      <Group gap={6} wrap="nowrap" align="start">
        <TextInput
          w={280}
          aria-label="New URL"
          placeholder="http://127.0.0.1:…/#token=…"
          error={url && !ENGINE_URL.test(url) && 'Paste the whole URL, with its #token=…'}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button type="submit" flex="none" disabled={!ENGINE_URL.test(url)}>
          Continue there
        </Button>
      </Group>
    </form>
  );
}

/** Says where the work is while the engine is away, and how to take it to one that is started anew. */
export function LostEngine(): ReactNode {
  const isUnstored = useIsUnstored();
  return (
    <div>
      <Text size="xs" role="alert" flex={1}>
        <b>The engine does not answer.</b> Trying again.{' '}
        {desktop ? (
          'What you change until it is back is lost if you close this window.'
        ) : (
          <>
            If it has stopped, start Stacsmith anew and paste its URL here to take your work along.{' '}
            {isUnstored ? (
              'The browser cannot store the work, so keep this page open until then.'
            ) : (
              <>
                If you close this page, the work is offered by{' '}
                <code style={{ whiteSpace: 'nowrap' }}>stacsmith serve --port {location.port}</code>.
              </>
            )}
          </>
        )}
      </Text>
      {!desktop && <NewUrl />}
    </div>
  );
}
