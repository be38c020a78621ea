import { whileShown } from './lifetime.ts';

export const useSelection = whileShown.store<{ id?: string }>(() => ({}));

export function select(id: string | undefined): void {
  useSelection.setState({ id });
}
