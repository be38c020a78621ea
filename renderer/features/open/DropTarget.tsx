import { useWindowEvent } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import { LIMITS } from '../../../shared/limits.ts';
import { kindOf, type StacDocument } from '../../../shared/stac/document.ts';
import { attempt } from '../../state/notice.ts';
import { open } from '../../state/open-and-save.ts';
import { describeAs } from '../../state/products.ts';
import { useRecipe } from '../../state/recipe.ts';
import { locatorOfDrop } from './dropped.ts';

const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

const isDescribing = (): boolean => Boolean(useRecipe.getState().recipe) && !useRecipe.getState().isCatalog;

async function itemIn(file: File): Promise<StacDocument | undefined> {
  try {
    const document = JSON.parse(await file.text()) as StacDocument;
    return kindOf(document) === 'Item' ? document : undefined;
  } catch {
    return undefined;
  }
}

/** A published Item that is dropped on a recipe is an example to learn from. Anything else is opened. */
async function take(transfer: DataTransfer): Promise<void> {
  const [file] = transfer.files;
  const isExample =
    isDescribing() && transfer.files.length === 1 && /json$/i.test(file.name) && file.size < LIMITS.recipeBytes;
  // What was dropped can be asked for only until the first wait.
  const locate = locatorOfDrop(transfer);
  const like = isExample ? await itemIn(file) : undefined;
  await (like ? describeAs({ like }) : open(await locate()));
}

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
    attempt(() => take(event.dataTransfer!));
  });
  return (
    isOver && (
      <div className="drop-target">
        Drop a folder, a file or a recipe to open it{isDescribing() && ', or a published Item to learn from'}
      </div>
    )
  );
}
