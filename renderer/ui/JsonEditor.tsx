import { Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { merge } from '../../shared/merge/merge.ts';
import { isObject, type StacDocument } from '../../shared/stac/document.ts';
import { respelt } from '../../shared/stac/exact-numbers.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { assertNoLongInteger } from './long-integers.ts';
import { refusalOf } from './refusals.ts';
import type { Entry, TypedText } from './typed-text.ts';
import { useTypedText, type Reading } from './use-typed-text.ts';

interface Props extends Pick<Entry, 'keptAs' | 'reveal'> {
  document: StacDocument;
  /** The JSON that the document was read from, for the digits of its long integers. */
  source?: string;
  onChange(document: StacDocument): void;
}

/** Applies the text whenever it is a JSON object, and keeps it while it is not. */
export function JsonEditor({ document, source, onChange, ...keeping }: Props): ReactNode {
  const shown = source ? respelt(serialise(document), source) : serialise(document);
  const read = ({ text, base }: Pick<TypedText, 'text' | 'base'>): Reading => {
    try {
      const mine: unknown = JSON.parse(text);
      assertNoLongInteger(text, source);
      if (!isObject(mine)) return 'Write one object, in braces.';
      if (base === shown) return () => onChange(mine);
      // The document was edited elsewhere while this text was refused, and both changes stand.
      return () => onChange(merge({ base: JSON.parse(base), mine, theirs: document }, () => 'mine') as StacDocument);
    } catch (error) {
      return refusalOf(error);
    }
  };
  const label = `JSON of ${String(document.id)}`;
  const { input, apply } = useTypedText({ label, shown, read, onKeystroke: 'apply', ...keeping });
  return (
    <Textarea
      aria-label="JSON"
      className="pane"
      h="100%"
      p="xs"
      wrap="off"
      styles={{
        wrapper: { flex: 1 },
        input: { height: '100%', fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 11.5 },
      }}
      {...input}
      onBlur={apply}
    />
  );
}
