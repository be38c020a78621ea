import { create } from 'zustand';
import type { RecentPlace } from '../../shared/api/overview.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { ask } from '../engine/client.ts';

interface Preferences {
  /** Absent to follow the system. */
  theme?: 'light' | 'dark';
  basemap?: string;
  /** The latest first. Some releases stored only paths. */
  recent: (string | RecentPlace)[];
}

const RECENT_KEPT = 6;
const system = matchMedia('(prefers-color-scheme: dark)');

export const usePreferences = create<Preferences>(() => ({ recent: [] }));
export const useIsDark = create(() => system.matches);
/** All that earlier launches have left, by name. */
export const recalled = ask('recall', {}).catch((): Record<string, unknown> => ({}));

function applyTheme(): void {
  useIsDark.setState((usePreferences.getState().theme ?? (system.matches ? 'dark' : 'light')) === 'dark');
}

export function prefer(change: Partial<Preferences>): void {
  usePreferences.setState(change);
  // A preference that cannot be stored still holds until the app is closed.
  ask('remember', { name: 'preferences', value: usePreferences.getState() }).catch(() => undefined);
}

export const placesIn = (recent: Preferences['recent']): RecentPlace[] =>
  recent.map((each) => (typeof each === 'string' ? { uri: each } : each));

/** Takes a path, or a store with whatever secrets it has. The list does without a place that the engine cannot give. */
export async function noteRecent(opened: string | Store): Promise<void> {
  const store = typeof opened === 'string' ? { uri: opened } : opened;
  const [place] = await Promise.all([ask('recent-place', { store }).catch(() => undefined), recalled]);
  if (!place) return;
  const others = placesIn(usePreferences.getState().recent).filter(({ uri }) => uri !== place.uri);
  prefer({ recent: [place, ...others].slice(0, RECENT_KEPT) });
}

usePreferences.subscribe(applyTheme);
system.addEventListener('change', applyTheme);
void recalled.then(({ preferences = {} }) => usePreferences.setState(preferences as Preferences));
