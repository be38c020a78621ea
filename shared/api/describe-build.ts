import { count } from '../format.ts';
import type { BuildSummary, Changes } from './messages.ts';

export function describeBuild({ items, written, cached, removed, lastCopies = 0, errors }: BuildSummary): string {
  const details = [
    `${written.toLocaleString('en')} written`,
    cached > 0 && `${cached.toLocaleString('en')} needed no reading`,
    removed > 0 && `${count(removed, 'old file')} removed`,
    lastCopies > 0 && `${count(lastCopies, 'last copy', 'last copies')} kept`,
    errors > 0 && count(errors, 'error'),
  ];
  return `${count(items, 'Item')}: ${details.filter(Boolean).join(', ')}.`;
}

export function describeChanges({ added, changed, removed }: Changes): string {
  return `${count(added.count, 'file')} would be added, ${changed.count.toLocaleString('en')} changed and ${removed.count.toLocaleString('en')} removed.`;
}
