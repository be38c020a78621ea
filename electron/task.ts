// The package's `stacsmith/task`.
export * as z from 'zod';
export { InputError, type Problem } from '../shared/problem.ts';
export type { StacAsset, StacDocument, StacLink } from '../shared/stac/document.ts';
export { parsePayload, type Payload } from '../shared/tasks/payload.ts';
export { runPayload, type RunOptions } from './tasks/run-payload.ts';
export { defineTask, type DownloadConfig, type Task, type TaskContext } from './tasks/task.ts';
