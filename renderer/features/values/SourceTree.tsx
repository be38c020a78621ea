import { NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { ValueSource } from '../../../shared/api/values.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { linesOf, type Line } from './leaves.ts';

const MAX_LINES = 600;
const INDENT_PIXELS = 12;

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  if (!step) return;
  event.preventDefault();
  buttons[buttons.indexOf(document.activeElement as HTMLButtonElement) + step]?.focus();
}

export function SourceTree({
  sources,
  picked,
  onPick,
}: {
  sources: ValueSource[];
  picked?: string;
  onPick(line: Line): void;
}): ReactNode {
  const [[chosen, setChosen], [search, setSearch]] = [useState(0), useState('')];
  const source = sources[chosen] as ValueSource | undefined;
  const all = useMemo(() => (source ? linesOf(source) : []), [source]);
  const wanted = search.toLowerCase().split(/\s+/).filter(Boolean);
  const lines =
    wanted.length > 0
      ? all.filter(
          ({ trail, value }) =>
            value !== undefined && wanted.every((word) => `${trail} ${value.toLowerCase()}`.includes(word)),
        )
      : all;
  const values = lines.filter(({ value }) => value !== undefined);
  // One stop for the Tab key. The arrows move within.
  const stop = values.find(({ expression }) => expression === picked) ?? values[0];
  return (
    <Stack gap={6} className="pane" h="100%">
      <NativeSelect
        aria-label="Where to look"
        data={sources.map(({ label }, at) => ({ value: String(at), label }))}
        value={chosen}
        onChange={({ target }) => setChosen(Number(target.value))}
      />
      <TextInput
        type="search"
        aria-label="Find a value"
        placeholder="Find a value"
        data-autofocus
        leftSection={<IconSearch size={14} />}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      {source?.error && <AdviceBox advice={source.error} />}
      <div role="group" aria-label="Values" className="scrolls tree" onKeyDown={moveFocus}>
        {lines.slice(0, MAX_LINES).map((line) => {
          const style = { paddingLeft: 8 + (wanted.length > 0 ? 0 : line.depth * INDENT_PIXELS) };
          return line.value === undefined ? (
            <div key={line.expression} style={style}>
              {line.name}
            </div>
          ) : (
            <button
              key={line.expression}
              type="button"
              style={style}
              title={line.expression}
              tabIndex={line === stop ? 0 : -1}
              aria-pressed={line.expression === picked}
              onClick={() => onPick(line)}
            >
              <span>{line.name}</span> <b>{line.value}</b>
            </button>
          );
        })}
        {!source?.error && (lines.length === 0 || lines.length > MAX_LINES) && (
          <Text size="xs" c="dimmed" p={8}>
            {lines.length > 0
              ? 'There is more. Search to find it.'
              : 'There is nothing here. A sidecar is listed once it is grouped with its Item.'}
          </Text>
        )}
      </div>
    </Stack>
  );
}
