import { create } from 'zustand';

/** The paths of the modules that the user has allowed to run. It is never stored, so each launch asks again. */
export const useConsent = create<string[]>(() => []);

export function allow(module: string): void {
  useConsent.setState([...new Set([...useConsent.getState(), module])], true);
}
