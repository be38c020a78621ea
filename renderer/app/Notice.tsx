import { Notification } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNotice, dismiss, type Tone } from '../state/notice.ts';

const COLOURS: Record<Tone, string> = { good: 'teal', plain: 'gray', warning: 'yellow', error: 'red' };

export function Notice(): ReactNode {
  const { title, tone = 'plain', detail } = useNotice();
  if (!title) return null;
  return (
    <Notification
      className="notice"
      role={tone === 'error' ? 'alert' : 'status'}
      color={COLOURS[tone]}
      data-tone={tone}
      title={title}
      styles={{ title: { whiteSpace: 'pre-line' }, description: { overflowWrap: 'anywhere' } }}
      onClose={dismiss}
      closeButtonProps={{ 'aria-label': 'Dismiss' }}
      withBorder
    >
      {detail}
    </Notification>
  );
}
