import { create } from 'zustand';
import { whileOpen } from './lifetime.ts';

export interface Confirmation {
  title: string;
  text: string;
  /** The words of the button that agrees. */
  action: string;
}

export const useConfirmation = create<{ asked?: Confirmation; answer?: (agrees: boolean) => void }>(() => ({}));
whileOpen.onEnd(() => useConfirmation.getState().answer?.(false));

export function confirmed(asked: Confirmation): Promise<boolean> {
  useConfirmation.getState().answer?.(false);
  return new Promise<boolean>((resolve) => {
    const answer = (agrees: boolean): void => (useConfirmation.setState({}, true), resolve(agrees));
    useConfirmation.setState({ asked, answer });
  });
}

export const mayReplaceFile = (name: string): Promise<boolean> =>
  confirmed({ title: 'Replace the file?', text: `${name} is there already.`, action: 'Replace' });
