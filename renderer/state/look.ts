import { lookOf, type Look } from '../../shared/items/look.ts';
import { useFits } from './fits.ts';
import { whileShown } from './lifetime.ts';

/** `chosen` is the asset that the user has put on the map, and `look` how the selected Item is drawn. */
export const useLook = whileShown.store<{ chosen?: string; look?: Look }>(() => ({}));

function refresh(): void {
  const [{ detail }, { chosen, look: before }] = [useFits.getState(), useLook.getState()];
  const look = detail && lookOf(detail.whole, chosen, detail.lead);
  if (JSON.stringify(look) !== JSON.stringify(before)) useLook.setState({ look });
}

export function showAsset(chosen: string | undefined): void {
  useLook.setState({ chosen });
  refresh();
}

export function keepLookCurrent(): void {
  useFits.subscribe(({ detail }, before) => detail?.whole === before.detail?.whole || refresh());
}
