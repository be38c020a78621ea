import { session } from '../engine/session.ts';

const keyOf = (location: string): string => `saved-since-start ${location}`;

/**
 * What the page opens when it loads. A reload goes back to the recipe that was last saved in this tab, since the folder
 * that the app was started on would show none of that work.
 */
export async function startingPlace(): Promise<string | undefined> {
  const { location } = await session;
  return location && (sessionStorage.getItem(keyOf(location)) ?? location);
}

export async function startAgainAt(recipeFile: string): Promise<void> {
  const { location } = await session;
  if (location) sessionStorage.setItem(keyOf(location), recipeFile);
}
