// The package's `stacsmith`.
export type { BuildSummary, Proposal, Recognised } from '../shared/api/messages.ts';
export { fit, type Footprint } from '../shared/footprint/fit.ts';
export { measure, type Measures } from '../shared/footprint/measure.ts';
export type { FootprintOptions } from '../shared/footprint/options.ts';
export type { Trace } from '../shared/footprint/trace.ts';
export type { Recipe } from '../shared/recipe/schema.ts';
export { InputError, type Problem } from '../shared/problem.ts';
export type { Item } from '../shared/items/item.ts';
export { checkDocument } from '../shared/validate/core.ts';
export { checkExtensions } from '../shared/validate/extensions.ts';
export type { Finding } from '../shared/validate/rules.ts';
export type { AuditReport, PublishSummary } from '../shared/api/catalog-work.ts';
export { audit, type AuditOptions } from './audit/audit.ts';
export { publish, type PublishOptions } from './publish/publish.ts';
export { build, type BuildOptions } from './build/build-catalog.ts';
export { init, type InitOptions } from './init/init.ts';
export { createItem, footprint, trace } from './workers/one-file.ts';
