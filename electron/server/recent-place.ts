import type { RecentPlace } from '../../shared/api/overview.ts';
import { storeSchema, type Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { absoluteUri, withTokenApart } from '../storage/locations.ts';

const NAMES_A_SECRET = /^\$\{\{\s*secrets\.[\w.-]+\s*\}\}$/;
const USER_AND_PASSWORD = /(?<=^\w+:\/\/)[^/]*@/;

/** A store as the list of recent places keeps it. A credential that is typed out is left out, and a secret's name is kept. */
export function recentPlaceOf(store: Store): RecentPlace {
  const uri = absoluteUri(store.uri, process.cwd());
  if (!isUrl(uri)) return { uri };
  const whole = withTokenApart(storeSchema.parse(store));
  const place: RecentPlace = { ...whole };
  for (const key of ['uri', 'endpoint'] as const) place[key] &&= place[key].replace(USER_AND_PASSWORD, '');
  for (const key of ['token', 'account_key'] as const)
    if (place[key] && !NAMES_A_SECRET.test(place[key].trim())) delete place[key];
  return JSON.stringify(place) === JSON.stringify(whole) ? place : { ...place, lacksSecret: true };
}
