/**
 * Unsaved work that the engine could not be given. The browser's storage holds it for this page's port alone, so for an
 * engine on another port it travels in the fragment of that engine's URL, which no server is sent.
 */
import { create } from 'zustand';
import { InputError } from '../../shared/problem.ts';
import { withoutCredentials } from '../../shared/recipe/credentials.ts';
import { ask } from '../engine/client.ts';

interface Named {
  name: string;
}

/** Chromium opens no longer URL. */
const LONGEST_URL = 2 * 1024 * 1024;

export const ENGINE_URL = /^http:\/\/(127\.0\.0\.1|localhost):\d+\/#token=[\w-]+$/;
export const isDraftName = (name: string): boolean => name.startsWith('draft-');

/** True while the browser's storage, being full or turned off, lacks the latest work. */
export const useIsUnstored = create(() => false);

const textOf = (draft: Named): string => JSON.stringify(draft, withoutCredentials);

/** Undefined forgets the work. */
export function strand(name: string, draft: Named | undefined): void {
  try {
    localStorage.removeItem(name);
    if (draft) localStorage.setItem(name, textOf(draft));
    useIsUnstored.setState(false);
  } catch {
    useIsUnstored.setState(draft !== undefined);
  }
}

/** Opens another engine's page in a new tab, with the work. This page stays, in case the URL is wrong. */
export function carry(draft: Named, engineUrl: string): void {
  const url = `${engineUrl}&${new URLSearchParams({ draft: textOf(draft) })}`;
  if (url.length > LONGEST_URL)
    throw new InputError(
      'the unsaved work is too large to take to another port',
      `Start Stacsmith with --port ${location.port}, and enter the URL that it then prints.`,
      'over-limit',
    );
  window.open(url, '_blank', 'noopener');
}

function storedTexts(): string[] {
  try {
    return Object.entries<string>(localStorage).flatMap(([name, text]) => (isDraftName(name) ? text : []));
  } catch {
    return [];
  }
}

/** Gives the engine the work that was stranded at this port or carried to it, and returns that work by name. */
export async function rescue(): Promise<Record<string, unknown>> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const rescued: Record<string, unknown> = {};
  for (const text of [...storedTexts(), ...fragment.getAll('draft')]) {
    const draft = JSON.parse(text) as Named;
    await ask('remember', { name: draft.name, value: draft });
    strand(draft.name, undefined);
    rescued[draft.name] = draft;
  }
  if (fragment.has('draft')) {
    fragment.delete('draft');
    history.replaceState(null, '', `#${fragment}`);
  }
  return rescued;
}
