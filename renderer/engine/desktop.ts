import type { Desktop } from '../../shared/desktop.ts';

export const { desktop } = window as { desktop?: Desktop<File> };
