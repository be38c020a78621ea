import type { Desktop } from '../../shared/api/desktop.ts';

export const { desktop } = window as { desktop?: Desktop<File> };
