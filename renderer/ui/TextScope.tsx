import { createContext, use, type ReactNode } from 'react';

interface Scope {
  name: string;
  /** Brings what the scope holds back on screen. */
  reveal?(): void;
  /** True for a panel that the user leaves and comes back to, whose fields' refused text waits meanwhile. */
  keepsFields?: boolean;
}

const Context = createContext<Scope>({ name: '' });

/** A scope within the one around the caller. */
export function useScope({ name, reveal, keepsFields }: Scope): Scope {
  const outer = use(Context);
  return {
    name: `${outer.name}/${name}`,
    reveal: (outer.reveal ?? reveal) && (() => (outer.reveal?.(), reveal?.())),
    keepsFields: keepsFields ?? outer.keepsFields,
  };
}

/** Says what the editors within are about, such as one asset, so that text kept for it comes back to no other. */
export function TextScope({ children, ...own }: Scope & { children: ReactNode }): ReactNode {
  return <Context value={useScope(own)}>{children}</Context>;
}
