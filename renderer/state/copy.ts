import { asCommand, asStactoolsArguments } from '../../shared/recipe/as-command.ts';
import { announce } from './notice.ts';
import { selectedOptions, useRecipe } from './recipe.ts';

/** The clipboard API needs a permission, and the Electron window grants none. */
export function copy(text: string, what: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    announce(`Copied ${what}`);
  };
  document.addEventListener('copy', fill);
  document.execCommand('copy');
  document.removeEventListener('copy', fill);
}

export function copyCommand(): void {
  const { recipe, saved, file, args } = useRecipe.getState();
  copy(asCommand(recipe!, file ? { file, saved: saved!, args } : undefined), 'the command');
}

export function copyForStactools(): void {
  copy(asStactoolsArguments(selectedOptions()), 'the arguments of stac update-geometry');
}
