import { Anchor, Code } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Claim, ExplainedValue } from '../../../shared/explain/explanation.ts';
import { sourceBrief, sourceLabel, sourceText, valueText } from '../../../shared/explain/words.ts';
import './source.css';

/** Gives what leads to a claim's setting, where the app has a control for it. */
export type SettingLink = (setting: string) => (() => void) | undefined;

function Sentence({ lead, claim, linkTo }: { lead: string; claim: Claim; linkTo: SettingLink }): ReactNode {
  const go = claim.setting ? linkTo(claim.setting) : undefined;
  return (
    <p>
      {lead} {sourceText(claim)}.{' '}
      {go && (
        <Anchor component="button" inherit title={claim.setting} onClick={go}>
          Go to the setting
        </Anchor>
      )}
    </p>
  );
}

/** One line on where a value came from, which opens to the whole story. The line keeps its place until that is known. */
export function Source({ explained, linkTo }: { explained?: ExplainedValue; linkTo: SettingLink }): ReactNode {
  if (!explained) return <div className="source" />;
  const { outranked, expression, author } = explained;
  const label = sourceLabel(explained);
  return (
    <details className="source">
      <summary>
        <b data-is-users={author === 'edit' || author === 'recipe'}>{label}</b>
        <span>{sourceBrief(explained)}</span>
        {outranked.length > 0 && (
          <i>outranks {outranked.length > 1 ? outranked.length : sourceLabel(outranked[0]).toLowerCase()}</i>
        )}
      </summary>
      <div>
        <Sentence lead="From" claim={explained} linkTo={linkTo} />
        {expression && <Code block>{expression}</Code>}
        {outranked.map((claim, at) => (
          <Sentence key={at} lead={`Outranks ${valueText(claim)}, from`} {...{ claim, linkTo }} />
        ))}
      </div>
    </details>
  );
}

/** A value that is not edited in place, with its source. */
export function ExplainedRow({
  label,
  explained,
  linkTo,
}: {
  label: string;
  explained: ExplainedValue;
  linkTo: SettingLink;
}): ReactNode {
  return (
    <div role="group" aria-label={label}>
      <div className="pair" data-is-plain>
        <span>{label}</span>
        <span>{valueText(explained)}</span>
      </div>
      <Source {...{ explained, linkTo }} />
    </div>
  );
}
