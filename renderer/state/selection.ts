import { create } from 'zustand';

export const useSelection = create<{ id?: string }>(() => ({}));

export function select(id: string | undefined): void {
  useSelection.setState({ id });
}
