// The package's `stacsmith`.
export { fit, type Footprint } from '../shared/footprint/fit.ts';
export { measure, type Measures } from '../shared/footprint/measure.ts';
export type { FootprintOptions } from '../shared/footprint/options.ts';
export type { Trace } from '../shared/footprint/trace.ts';
export { InputError } from '../shared/problem.ts';
export type { Item } from '../shared/items/item.ts';
export { checkDocument } from '../shared/validate/core.ts';
export { checkExtensions } from '../shared/validate/extensions.ts';
export type { Finding } from '../shared/validate/rules.ts';
export { createItem, footprint, trace } from './workers/one-file.ts';
