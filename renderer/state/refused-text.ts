import { count } from '../../shared/format.ts';
import {
  applyTypedTexts,
  describeRefused,
  discardTypedTexts,
  refusedTexts,
  textsChecked,
  useDroppedText,
} from '../ui/typed-text.ts';
import { confirmed } from './confirm.ts';
import { whileOpen } from './lifetime.ts';
import { announce } from './notice.ts';

/** Applies what is typed, and asks before an action such as “Save” goes on without the text that is refused. */
export async function mayGoOn(action: string): Promise<boolean> {
  await textsChecked();
  applyTypedTexts();
  const refused = refusedTexts();
  return (
    refused.length === 0 ||
    confirmed({
      title: `${count(refused.length, 'field is', 'fields are')} not valid`,
      text: refused.map((entry) => `${describeRefused(entry)} ${entry.refusal}`).join('\n\n'),
      action: `${action} without ${refused.length === 1 ? 'it' : 'them'}`,
    })
  );
}

export function watchRefusedText(): void {
  whileOpen.onEnd(discardTypedTexts);
  useDroppedText.subscribe(({ dropped }) => dropped && announce(describeRefused(dropped), 'error', dropped.refusal));
}
