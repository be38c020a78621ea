import { create } from 'zustand';
import { whileOpen } from './lifetime.ts';

export type Values = Record<string, string>;

export const useQuestion = create<{ names?: string[]; answer?: (values?: Values) => void }>(() => ({}));
whileOpen.onEnd(() => useQuestion.getState().answer?.());

export function askForArgs(names: string[]): Promise<Values | undefined> {
  return new Promise<Values | undefined>((answer) => useQuestion.setState({ names, answer })).finally(() =>
    useQuestion.setState({}, true),
  );
}
