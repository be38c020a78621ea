import type { MessagePort } from 'node:worker_threads';

/** What an empty file in the scratch folder stands for. With no `local` path, its bytes are asked of the parent. */
export interface StandIn {
  path: string;
  size: number;
  local?: string;
}

export interface Call {
  method: string;
  parameters: unknown[];
  files: StandIn[];
}

export type Reply =
  { result: unknown } | { error: string } | { wanted: [path: string, offset: number, length: number] };

export interface ThreadData {
  /** Brings the bytes that were wanted, or null when they could not be had. */
  port: MessagePort;
  /** Set to 1 when they have been sent. */
  signal: Int32Array;
}
