import { createContext, use, type ReactNode } from 'react';

interface Scope {
  name: string;
  /** Brings what the scope holds back on screen. */
  reveal?(): void;
}

const Context = createContext<Scope>({ name: '' });

/** A scope within the one around the caller. */
export function useScope({ name, reveal }: Scope): Scope {
  const outer = use(Context);
  return { name: `${outer.name}/${name}`, reveal: (outer.reveal ?? reveal) && (() => (outer.reveal?.(), reveal?.())) };
}

/** Says what the editors within are about, such as one asset, so that text kept for it comes back to no other. */
export function TextScope({ children, ...own }: Scope & { children: ReactNode }): ReactNode {
  return <Context value={useScope(own)}>{children}</Context>;
}
