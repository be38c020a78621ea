import type { ItemAddress } from '../../shared/api/catalog-work.ts';
import type { Progress } from '../../shared/api/messages.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Reader } from '../documents/reader.ts';
import type { Contents } from '../edit/contents.ts';

export interface PublishOptions {
  /** The address of the API's landing page. A query is sent with every request. */
  api: string;
  /** A bearer token, in place of STACSMITH_API_TOKEN. */
  token?: string;
  /** Counts what would be sent, and changes nothing. */
  dryRun?: boolean;
  /** Deletes the Items of the catalog's own Collections that the catalog lacks. */
  prune?: boolean;
  /** @deprecated Use `dryRun`. */
  isDryRun?: boolean;
  /** @deprecated Use `prune`. */
  prunes?: boolean;
  /** How long changes that the API has queued are waited for, counted from the last that it finished. */
  waitSeconds?: number;
  onProblem?(problem: Problem): void;
  onProgress?(progress: Pick<Progress, 'listed' | 'isListed' | 'done' | 'failed'>): void;
  signal?: AbortSignal;
}

/** What the app adds, since it asks before it deletes. */
export interface AttendedOptions extends PublishOptions {
  /** Told of each Item that a dry run finds to prune. */
  onWouldDelete?(item: ItemAddress): void;
  /** The only Items that pruning may delete. */
  deletable?: ItemAddress[];
}

/** Gives what is to be published, and reports each document that cannot be read. */
export type Opener = (onProblem: (problem: Problem) => void) => Promise<{ reader: Reader; contents: Contents }>;
