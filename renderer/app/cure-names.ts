import type { ProblemCode, ProblemDetails } from '../../shared/problem.ts';

export type CureName =
  | 'assets'
  | 'collection'
  | 'crs'
  | 'date'
  | 'destinationCrs'
  | 'edit'
  | 'encoding'
  | 'extras'
  | 'files'
  | 'fit'
  | 'footprintAsset'
  | 'grouping'
  | 'kinds'
  | 'links'
  | 'lookups'
  | 'product'
  | 'property'
  | 'requiredAssets'
  | 'shape'
  | 'split'
  | 'subdataset'
  | 'table'
  | 'tasks'
  | 'unusedEdits'
  | 'validPixels'
  | 'values';

type Chooser = (details: ProblemDetails) => CureName | undefined;

/** By the first two parts of a recipe key, or else by its first. */
const CURE_OF_SETTING: Record<string, CureName | undefined> = {
  'item.pattern': 'grouping',
  'item.include': 'kinds',
  'item.id': 'values',
  'item.computed': 'values',
  'item.values': 'values',
  'item.geometry': 'values',
  'item.geometry_crs': 'values',
  'item.lookups': 'lookups',
  'item.table': 'table',
  'item.properties': 'property',
  'item.assets': 'assets',
  'item.links': 'links',
  'item.edits': 'edit',
  'item.statistics': 'extras',
  'item.histogram': 'extras',
  'item.file_size': 'extras',
  'item.checksum': 'extras',
  'item.centroid': 'extras',
  'footprint.no_data': 'validPixels',
  'footprint.crs': 'crs',
  'footprint.dst_crs': 'destinationCrs',
  'footprint.encoding': 'encoding',
  'footprint.merge': 'shape',
  footprint: 'fit',
  tasks: 'tasks',
};

export function cureOfSetting(setting = ''): CureName | undefined {
  const [section, key] = setting.split('.');
  return CURE_OF_SETTING[`${section}.${key}`] ?? CURE_OF_SETTING[section];
}

/** For a code that several settings can cause. `fallback` is the cure of a problem that names none of them. */
function bySetting(fallback?: CureName): Chooser {
  return ({ setting }) => cureOfSetting(setting) ?? fallback;
}

/** Null where no step of a recipe has a setting that helps. */
const CURE_OF_CODE: Record<ProblemCode, CureName | Chooser | null> = {
  // Commands and recipes
  'invalid-option': bySetting('files'),
  'no-destination': null,
  'invalid-recipe': bySetting(),
  'ignored-key': bySetting(),
  'missing-argument': null,
  'missing-secret': 'files',
  'exposed-secret': 'files',
  'unknown-preset': 'product',
  'invalid-pattern': bySetting('grouping'),
  'invalid-template': 'tasks',
  'nothing-to-do': null,
  cancelled: null,

  // Files and stores
  'not-found': 'files',
  'not-a-file': 'files',
  'disk-error': 'files',
  'store-failed': 'files',
  'no-files-found': bySetting('files'),
  'unreachable-source': 'files',
  'unreadable-name': 'files',
  'broken-link': 'files',
  'invalid-chunk-set': 'files',
  'empty-file': 'files',
  'damaged-file': 'files',
  'encrypted-file': 'files',
  'archive-differs': 'files',
  'file-changed': 'files',
  'unsupported-format': 'files',
  'gdal-missing': 'files',
  'not-geospatial': 'files',
  'over-limit': bySetting('files'),
  'untrusted-input': bySetting('files'),
  'bad-encoding': (details) => (details.setting === 'footprint.encoding' ? 'encoding' : 'files'),
  'invalid-json': 'files',
  'malformed-xml': 'files',
  'invalid-sidecar': 'files',
  'missing-sidecar': 'files',
  'invalid-index': 'files',
  'stale-header': null,
  'missing-index': 'files',
  'no-such-forecast': 'files',

  // Place and pixels
  'no-crs': 'crs',
  'invalid-crs': bySetting('crs'),
  'assumed-crs': 'crs',
  'no-georeference': 'files',
  'invalid-georeference': 'files',
  'off-earth': 'crs',
  'no-valid-pixels': 'validPixels',
  'empty-cube': 'files',
  'no-features': 'files',
  'features-unplaced': null,
  'part-not-read': null,
  'no-such-band': 'validPixels',
  'invalid-nodata': 'validPixels',
  'no-such-subdataset': 'subdataset',
  'subdataset-chosen': 'subdataset',
  'layers-merged': 'split',
  'several-grids': 'files',
  'whole-file-read': null,

  // Footprints
  'coarse-trace': 'files',
  'photo-not-projected': null,
  'footprint-adjusted': bySetting('fit'),
  'footprint-failed': bySetting('fit'),
  'footprint-asset-missing': 'footprintAsset',
  'footprint-unchanged': null,
  'invalid-geometry': bySetting('values'),

  // Items and Collections
  'no-date': 'date',
  'unknown-time-zone': null,
  'invalid-date': (details) => (details.setting === 'item.pattern' ? 'date' : bySetting('date')(details)),
  'name-unmatched': 'grouping',
  'duplicate-id': 'grouping',
  'invalid-id': bySetting('grouping'),
  'incomplete-item': 'requiredAssets',
  'no-such-asset': 'tasks',
  'outranked-value': bySetting('values'),
  'value-not-found': bySetting('values'),
  'expression-failed': bySetting('values'),
  'invalid-value': bySetting('property'),
  'ambiguous-number': null,
  'invalid-property': bySetting('property'),
  'invalid-item': bySetting('property'),
  'invalid-edit': 'edit',
  'unused-edit': 'unusedEdits',
  'invalid-collection': 'collection',
  'empty-collection': 'files',
  'invalid-table': 'table',
  'no-table-row': 'table',
  'invalid-cell': 'table',

  // Writing a catalog
  'foreign-file': null,
  'edited-file': null,
  'path-taken': null,
  'would-overwrite-source': null,
  'last-copy': null,
  'copy-failed': null,
  'incomplete-copy': null,
  'item-kept': null,
  locked: null,
  'newer-state': null,
  'nothing-to-retry': null,
  'queue-failed': null,

  // Tasks
  'consent-needed': 'tasks',
  'invalid-task': 'tasks',
  'task-failed': 'tasks',
  'task-warning': 'tasks',
  'invalid-task-result': 'tasks',
  'invalid-payload': 'tasks',
  'download-failed': 'tasks',
  'cannot-convert': 'tasks',

  // Existing catalogs
  'not-stac': null,
  'wrong-kind': null,
  'invalid-field': 'collection',
  'missing-field': 'collection',
  'unknown-field': 'collection',
  'not-best-practice': null,
  'differs-from-file': null,
  'dead-link': null,
  'unlinked-row': null,
  unchecked: null,
  'already-exists': null,
  'save-conflict': null,
  'extent-kept': null,

  // Publishing
  'api-failed': null,
  'api-pending': null,
  'not-published': null,
  'local-asset': null,
  'prune-withheld': null,

  // The app, and the rest
  'session-lost': null,
  'invalid-request': null,
  'map-failed': null,
  unspecified: bySetting('files'),
  internal: bySetting(),
};

export function cureNameOf(details: ProblemDetails): CureName | undefined {
  // A missing or damaged table has the code of any other such file.
  if (details.setting === 'item.table') return 'table';
  const cure = CURE_OF_CODE[details.code];
  const name = typeof cure === 'function' ? cure(details) : (cure ?? undefined);
  return name === 'property' && details.field?.startsWith('assets.') ? 'assets' : name;
}
