// The package's `stacsmith`. Functions that the engine also uses within itself get their public description here.
import { fit as fitTraces } from '../shared/footprint/fit.ts';
import { measure as measureFootprint } from '../shared/footprint/measure.ts';
import { checkDocument as checkCoreRules } from '../shared/validate/core.ts';
import { checkExtensions as checkExtensionRules } from '../shared/validate/extensions.ts';
import { audit as auditCatalog } from './audit/audit.ts';
import { init as proposeRecipe } from './init/init.ts';

export { PROBLEM_CODES, type ProblemCode } from '../shared/problem-codes.ts';
export { InputError, type Advice, type Problem, type ProblemDetails } from '../shared/problem.ts';
export { build, type BuildOptions } from './build/build-catalog.ts';
export type { PublishOptions } from './publish/options.ts';
export { publish } from './publish/publish.ts';
export { readCatalog, type CatalogContents, type CatalogEntry, type ReadCatalogOptions } from './read-catalog.ts';
export {
  validate,
  type DocumentValidation,
  type ValidateOptions,
  type ValidationReport,
} from './validate/validate-catalog.ts';
export { createItem, footprint, trace, type CreateItemOptions } from './workers/one-file.ts';

export type { AuditReport, Mismatch, PublishSummary, PublishTally, Unchecked } from '../shared/api/catalog-work.ts';
export type {
  BuildSummary,
  Changes,
  ChunkProgress,
  LeftOut,
  Progress,
  Proposal,
  Recognised,
  RemovedItems,
} from '../shared/api/messages.ts';
export type { Crs, ProjParameters } from '../shared/crs/crs.ts';
export type { Footprint } from '../shared/footprint/fit.ts';
export type { Measures } from '../shared/footprint/measure.ts';
export type { FitOptions, FootprintOptions, TraceOptions } from '../shared/footprint/options.ts';
export type { Cubic, SensorModel } from '../shared/footprint/sensor-model.ts';
export type { Affine, Bend, Grid, Trace } from '../shared/footprint/trace.ts';
export { pointIn, type Geometry } from '../shared/geometry/geojson.ts';
export type { Box, Point, Polygon, Ring } from '../shared/geometry/ring.ts';
export type { Item } from '../shared/items/item.ts';
export type { Publishing } from '../shared/recipe/export-schema.ts';
export type { DataKind, ItemRecipe } from '../shared/recipe/item-schema.ts';
export type { CollectionRecipe, Recipe } from '../shared/recipe/schema.ts';
export type { Store } from '../shared/recipe/source-schema.ts';
export type { StacAsset, StacDocument, StacLink } from '../shared/stac/document.ts';
export type { Finding } from '../shared/validate/rules.ts';
export type { AuditOptions } from './audit/audit.ts';
export type { InitOptions } from './init/init.ts';
export type { PublishResult } from './publish/tally.ts';

/**
 * Works out a recipe for a folder or a bucket. The result's `text` is that recipe as commented YAML.
 *
 * @example
 * import { build, init } from 'stacsmith';
 *
 * await init('data', { output: 'recipe.yaml' });
 * const { items } = await build('recipe.yaml', { output: 'out' });
 * console.log(items); // 2
 */
export const init: typeof proposeRecipe = proposeRecipe;

/**
 * Checks what an Item, a Collection or a Catalog says against the files that it points to.
 *
 * @example
 * import { audit } from 'stacsmith';
 *
 * const { items, findings } = await audit('catalog');
 * console.log(items, findings.length); // 2 0
 */
export const audit: typeof auditCatalog = auditCatalog;

/**
 * The footprint of one Item from the traces of its assets, in WGS 84. No file is read.
 *
 * @example
 * import { fit, trace } from 'stacsmith';
 *
 * const traces = [await trace('data/a.tif'), await trace('data/b.tif')];
 * console.log(fit(traces, { merge: 'union' }).bbox.join()); // 10,50,12,51
 */
export const fit: typeof fitTraces = fitTraces;

/**
 * The size of a footprint, and how far it strays from the valid pixels that it was fitted to.
 *
 * @example
 * import { fit, measure, trace } from 'stacsmith';
 *
 * const traces = [await trace('data/a.tif')];
 * console.log(measure(traces, fit(traces, {}), {}).vertices); // 4
 */
export const measure: typeof measureFootprint = measureFootprint;

/**
 * Checks one document by the rules of STAC 1.1 or 1.0. Extensions and the targets of links are not looked at.
 *
 * @example
 * import { checkDocument } from 'stacsmith';
 *
 * const [finding] = checkDocument({ type: 'Catalog', stac_version: '1.1.0', id: 'tiles', links: [] });
 * console.log(finding.code, finding.field); // missing-field description
 */
export const checkDocument: typeof checkCoreRules = checkCoreRules;

/**
 * Checks one document by the built-in rules of the extensions that it lists. No schema is fetched.
 *
 * @example
 * import { checkExtensions } from 'stacsmith';
 *
 * const [finding] = checkExtensions({
 *   type: 'Feature',
 *   stac_extensions: ['https://stac-extensions.github.io/eo/v2.0.0/schema.json'],
 *   properties: { 'eo:cloud_cover': 120 },
 * });
 * console.log(finding.code, finding.field); // invalid-field properties.eo:cloud_cover
 */
export const checkExtensions: typeof checkExtensionRules = checkExtensionRules;
