import { showItem } from './camera.ts';
import { select } from './selection.ts';

export function goToItem(id: string): void {
  select(id);
  showItem(id);
}
