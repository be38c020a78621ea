import { announce } from '../app/Notice.tsx';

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
