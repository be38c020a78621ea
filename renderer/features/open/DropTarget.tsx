import { useWindowEvent } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import { attempt } from '../../state/notice.ts';
import { open } from '../../state/open-and-save.ts';
import { locationOfDrop } from './dropped.ts';

const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** The whole window takes drops. */
export function DropTarget(): ReactNode {
  const [isOver, setIsOver] = useState(false);
  useWindowEvent('dragover', (event) => {
    if (holdsFiles(event)) event.preventDefault();
    setIsOver(holdsFiles(event));
  });
  useWindowEvent('dragleave', (event) => event.relatedTarget ?? setIsOver(false));
  useWindowEvent('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    setIsOver(false);
    attempt(async () => open(await locationOfDrop(event.dataTransfer!)));
  });
  return isOver && <div className="drop-target">Drop a folder, a raster or a recipe to open it</div>;
}
