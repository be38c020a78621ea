import { whileShown } from '../../state/lifetime.ts';

/** The key of the asset whose form is open. */
export const useOpenAsset = whileShown.store<{ key?: string }>(() => ({}));

export const openAsset = (key: string | undefined): void => useOpenAsset.setState({ key });
