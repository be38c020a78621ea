import { create } from 'zustand';
import { ask } from '../../engine/client.ts';
import { recalled } from '../../state/preferences.ts';

/** The API that a catalog was last sent to. */
interface Sent {
  uri: string;
  api: string;
}

const NAME = 'api-addresses';
const KEPT = 20;

/** The latest first. */
const useSent = create<Sent[]>(() => []);
void recalled.then(({ [NAME]: sent }) => Array.isArray(sent) && useSent.setState(sent as Sent[], true));

/** The address that this catalog was last sent to, or else that any was. */
export const useLastAddress = (catalog: string): string =>
  useSent((sent) => (sent.find(({ uri }) => uri === catalog) ?? sent.at(0))?.api ?? '');

/** Keeps no password and no query but `api-version`, since any other parameter may be a key. */
export function rememberAddress(catalog: string, address: string): void {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return;
  const { origin, pathname, searchParams } = new URL(address);
  const version = searchParams.get('api-version');
  const api = `${origin}${pathname.replace(/^\/$/, '')}${version ? `?api-version=${encodeURIComponent(version)}` : ''}`;
  const others = useSent.getState().filter(({ uri }) => uri !== catalog);
  useSent.setState([{ uri: catalog, api }, ...others].slice(0, KEPT), true);
  // An address that cannot be stored still holds until the app is closed.
  ask('remember', { name: NAME, value: useSent.getState() }).catch(() => undefined);
}
