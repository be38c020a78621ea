/** One thing that was read to make a value. A `file` is a path within the Item's source, or the table's location. */
export type Origin =
  | { kind: 'file-name'; file: string; part?: string }
  | { kind: 'header'; file: string; tag?: string; sidecars?: string[] }
  | { kind: 'sidecar'; file: string; path: string }
  | { kind: 'table'; file: string; column: string }
  | { kind: 'pixels' | 'location' | 'size' | 'checksum' | 'modified' | 'index'; file: string }
  | { kind: 'property'; property: string }
  | { kind: 'footprint' | 'archive-rules' | 'tasks' | 'default' };

/** Who wrote a setting: the user in the recipe, the user as an edit of one Item, a preset, or `init` and the app. */
export type Author = 'recipe' | 'edit' | 'preset' | 'proposal';

/** A value that one source gives a field. */
export interface Claim {
  /** Null where an edit or a rule takes the field away. */
  value: unknown;
  /** What was read. Empty for a value that a setting states outright. */
  origins: Origin[];
  /** The recipe's key that gives the value, like `item.table`. Absent for what is read without a setting. */
  setting?: string;
  author?: Author;
  /** The name of the preset, where that is the author. */
  preset?: string;
  /** The expression that works the value out. */
  expression?: string;
  /** What an asset rule matches, where the setting is such a rule. */
  rule?: string;
}

export interface ExplainedValue extends Claim {
  /** The other values that were offered for the field, the nearest rival first. */
  outranked: Claim[];
}

export type ExplainedFields = Record<string, ExplainedValue>;

/** Where each value of an Item came from. A band's field is named like `bands[0].nodata`. */
export interface Explanation {
  id: string;
  collection: string;
  /** The Item's `id` and `geometry`. The geometry's value is given as its bbox. */
  fields: ExplainedFields;
  properties: ExplainedFields;
  assets: Record<string, ExplainedFields>;
  /** The tasks that a build runs on the Item afterwards, and that may change any of it. */
  laterTasks: string[];
}
