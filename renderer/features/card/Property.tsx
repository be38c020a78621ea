import { Anchor, Autocomplete, Button, Group, Stack, Textarea, UnstyledButton } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { sentence } from '../../../shared/format.ts';
import { patchBetween } from '../../../shared/stac/merge-patch.ts';
import { ruleFor } from '../../../shared/validate/extension-rules.ts';
import { findingsBy } from '../../../shared/validate/rules.ts';
import { useFits } from '../../state/fits.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { editSelected, faultOfEdit } from '../../state/item-edits.ts';
import { labelOf, USUAL_FIELDS, type Labelled } from '../../ui/field-words.ts';
import { propertyText, readProperty } from '../../ui/property-text.ts';
import { refusalOf } from '../../ui/refusals.ts';
import { useScope } from '../../ui/TextScope.tsx';
import { useTypedTexts } from '../../ui/typed-text.ts';
import { useTypedText } from '../../ui/use-typed-text.ts';

/** Typed text as a property's value, or what is wrong with it. An empty text takes the property away. */
function read(field: string, text: string, before: unknown): { value?: unknown; error?: string } {
  try {
    const value = text.trim() === '' ? null : readProperty(field, text, before);
    const rule = value !== null && ruleFor(field, true);
    const [finding] = rule ? findingsBy(rule, value, 'it') : [];
    const fault = finding
      ? { code: 'invalid-property', cause: `it ${finding.cause}`, fix: finding.fix }
      : faultOfEdit({ properties: { [field]: patchBetween(before, value) } });
    return fault ? { error: `${sentence(fault.cause)} ${fault.fix}` } : { value };
  } catch (error) {
    return { error: refusalOf(error) };
  }
}

interface EditorProps {
  field: string;
  before: unknown;
  isEdited?: boolean;
  isNew?: boolean;
  /** Also called when saving, or the focus's leaving, applies the text. Those do not close the editor. */
  onApplied?(): void;
  onDone(): void;
}

const useItemId = (): string => useFits(({ detail }) => detail?.id ?? '');
const prefixOf = (id: string, isNew = false): string =>
  `${isNew ? 'new property' : 'property'} of ${JSON.stringify(id)} `;

/** The fields of the Item on the card whose text waits for its editor. */
function useWaitingFields(isNew: boolean): string[] {
  const { name } = useScope({ name: prefixOf(useItemId(), isNew) });
  return useTypedTexts(
    useShallow((all) => Object.keys(all).flatMap((key) => (key.startsWith(name) ? key.slice(name.length) : []))),
  );
}

function Editor({ field, before, isEdited, isNew, onApplied, onDone }: EditorProps): ReactNode {
  const id = useItemId();
  const shown = propertyText(field, before);
  const set = (next: unknown): void => editSelected({ properties: { [field]: next } });
  const { input, draft, apply, drop } = useTypedText({
    label: `${labelOf(field)} of ${id}`,
    keptAs: prefixOf(id, isNew) + field,
    reveal: () => goToItem(id),
    shown,
    onKeystroke: 'check',
    read({ text }) {
      const { value, error } = read(field, text, before);
      // Of an object, only the fields that changed are kept, so that the others still follow the files.
      const patch = text === shown ? undefined : patchBetween(before, value);
      return error ?? (() => patch === undefined || (set(patch), onApplied?.()));
    },
  });
  const hasLines = field === 'description' || input.value.includes('\n');
  const keep = (): void => void (apply() && onDone());
  const cancel = (): void => (drop(), onDone());
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') cancel();
    if (event.key !== 'Enter' || event.shiftKey || (hasLines && !event.ctrlKey && !event.metaKey)) return;
    // The focus goes back to the property's button, which the same keystroke would press.
    event.preventDefault();
    keep();
  };
  return (
    <Stack
      gap={6}
      py={4}
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || !document.hasFocus() || apply()}
    >
      <Textarea
        label={labelOf(field)}
        description={`For this Item alone. Leave it empty to take it away.${hasLines ? ' Ctrl+Enter keeps it.' : ''}`}
        autoFocus
        autosize
        minRows={hasLines ? 3 : 1}
        maxRows={10}
        {...input}
        onFocus={({ target }) => draft ?? target.setSelectionRange(shown.length, shown.length)}
        onKeyDown={onKeyDown}
      />
      {/* Not every browser gives a clicked button the focus, and to lose it would apply the text before Cancel. */}
      <Group gap={6} onMouseDown={(event) => event.preventDefault()}>
        <Button size="compact-xs" disabled={Boolean(input.error)} onClick={keep}>
          Keep
        </Button>
        <Button size="compact-xs" variant="default" onClick={cancel}>
          Cancel
        </Button>
        {isEdited && (
          <Anchor component="button" size="xs" onClick={() => (set(undefined), cancel())}>
            As it was
          </Anchor>
        )}
      </Group>
    </Stack>
  );
}

export function Property({ field, label, text, value, isEdited }: Labelled & { isEdited: boolean }): ReactNode {
  const [state, setState] = useState<'read' | 'edit' | 'back'>('read');
  if (useWaitingFields(false).includes(field) && state !== 'edit') setState('edit');
  if (state === 'edit') return <Editor {...{ field, isEdited }} before={value} onDone={() => setState('back')} />;
  return (
    <UnstyledButton
      className="pair"
      title={field}
      aria-label={`${label}: ${text}${isEdited ? ', edited' : ''}`}
      data-edited={isEdited}
      autoFocus={state === 'back'}
      onClick={() => setState('edit')}
    >
      <span>{label}</span>
      <span style={{ whiteSpace: 'pre-line' }}>{text}</span>
      <IconPencil size={12} />
    </UnstyledButton>
  );
}

export function NewProperty(): ReactNode {
  return <Addition key={useItemId()} />;
}

function Addition(): ReactNode {
  const [[name, setName], [field, setField]] = [useState(''), useState('')];
  const [waiting] = useWaitingFields(true);
  if (waiting && !field) setField(waiting);
  const start = (chosen: string): void => setField(chosen.trim());
  const end = (): void => (setField(''), setName(''));
  if (field) return <Editor isNew field={field} before={undefined} onApplied={end} onDone={end} />;
  return (
    <Autocomplete
      aria-label="Add a property"
      placeholder="Add a property"
      data={USUAL_FIELDS}
      renderOption={({ option }) => `${labelOf(option.value)} · ${option.value}`}
      value={name}
      onChange={setName}
      onOptionSubmit={start}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || event.currentTarget.getAttribute('aria-activedescendant')) return;
        // The same keystroke would put a line break into the editor.
        event.preventDefault();
        start(name);
      }}
    />
  );
}
