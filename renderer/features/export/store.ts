import type { BuildSummary, Progress } from '../../../shared/api/messages.ts';
import { adviceOf, type Advice, type Problem } from '../../../shared/problem.ts';
import { publishingSchema } from '../../../shared/recipe/export-schema.ts';
import type { Recipe } from '../../../shared/recipe/schema.ts';
import { storeSchema, type Store } from '../../../shared/recipe/source-schema.ts';
import { follow } from '../../engine/client.ts';
import { session } from '../../engine/session.ts';
import { useConsent } from '../../state/consent.ts';
import { itemsFollowed } from '../../state/follow-items.ts';
import { whileOpen } from '../../state/lifetime.ts';
import { askBeforeOpening } from '../../state/opening.ts';
import { edit, useRecipe } from '../../state/recipe.ts';

export interface Run {
  status: 'running' | 'done' | 'cancelled' | 'failed';
  /** Milliseconds since 1970, and the seconds from then to the last news. */
  started: number;
  seconds: number;
  progress?: Progress;
  problems: Problem[];
  summary?: BuildSummary;
  error?: Advice;
}

interface Export {
  isOpen: boolean;
  destination: Store;
  run?: Run;
  /** Set while the user is asked whether a removal is meant: of what a source no longer lists, or of last copies. */
  removal?: { cause: string } | { lastCopies: number };
}

export const useExport = whileOpen.store<Export>(() => ({
  isOpen: false,
  destination: { uri: '' },
}));

const nextRun = whileOpen.turns();

askBeforeOpening(() =>
  useExport.getState().run?.status === 'running'
    ? {
        title: 'Stop the export?',
        text: 'An export is running. What it has written stays, and the next export to that place carries on from there.',
        action: 'Stop and open',
      }
    : undefined,
);

export async function showExport(): Promise<void> {
  const { recipe, file, isCatalog } = useRecipe.getState();
  if (!recipe || isCatalog) return;
  if (useExport.getState().run?.status === 'running') return useExport.setState({ isOpen: true });
  const { folder, separator } = await session;
  const beside = file?.replace(/[\\/][^\\/]*$/, '') ?? folder;
  useExport.setState({
    isOpen: true,
    run: undefined,
    destination: storeSchema.safeParse(recipe.export).data ?? { uri: `${beside}${separator}${recipe.id}-catalog` },
  });
}

export function exportTo(destination: Store): Recipe['export'] {
  return {
    ...publishingSchema.parse(useRecipe.getState().recipe!.export ?? {}),
    ...destination,
    uri: destination.uri.trim(),
  };
}

/** Builds the whole catalog. After a cancel or a fault, the same call carries on from where it was. */
export async function startExport(how: { retriesFailed?: boolean; prunes?: boolean } = {}): Promise<void> {
  const [signal, opened] = [nextRun(), whileOpen.signal];
  const { destination } = useExport.getState();
  edit({ export: exportTo(destination) });
  let run: Run = { status: 'running', started: Date.now(), seconds: 0, problems: [] };
  const update = (change: Partial<Run>): void =>
    useExport.setState({ run: (run = { ...run, ...change, seconds: (Date.now() - run.started) / 1000 }) });
  update({});
  try {
    await itemsFollowed();
    for await (const events of follow(
      'build',
      { recipe: useRecipe.getState().recipe!, ...how, consent: useConsent.getState() },
      signal,
    )) {
      const change: Partial<Run> = { problems: [...run.problems] };
      for (const event of events) {
        if ('problem' in event) change.problems!.push(event.problem);
        else if ('progress' in event) change.progress = event.progress;
        else if ('summary' in event) Object.assign(change, event, { status: 'done' });
        else if ('error' in event && event.error.canPrune) useExport.setState({ isOpen: true, removal: event.error });
      }
      update(change);
    }
  } catch (error) {
    if (opened.aborted) return;
    update(signal.aborted ? { status: 'cancelled' } : { status: 'failed', error: adviceOf(error) });
  }
}

export function cancelExport(): void {
  nextRun();
}
