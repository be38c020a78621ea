import fs from 'node:fs';
import path from 'node:path';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import { assertSize, LIMITS } from '../../shared/limits.ts';
import { InputError, messageOf } from '../../shared/problem.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import type { Finding } from '../../shared/validate/rules.ts';
import { fingerprint } from '../runtime/hash.ts';
import { timedSearch } from '../runtime/timed-search.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { explained } from '../storage/local/file-errors.ts';
import { homeFolder } from '../storage/local/home.ts';

export interface SchemaSources {
  /** A folder of schemas, which is searched first, by each schema's `$id`. */
  folder?: string;
  isOffline?: boolean;
}

const FETCH_MS = 10_000;
/** Projection and datacube refer to it for a field that is seldom used. Without it, only that field goes unchecked. */
const PROJJSON = /\/projjson\.schema\.json$/;
const bare = (uri: string): string => uri.replace(/#$/, '');

/** A document chooses its own schemas, and so their patterns. */
const TIMED = Object.assign(
  (source: string) => {
    const pattern = new RegExp(source);
    return { test: (text: string) => timedSearch(pattern, text) !== null, toString: () => String(pattern) };
  },
  { code: '' },
);

function schemasIn(folder: string): Map<string, object> {
  try {
    const files = fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.json'));
    const schemas = files.map(
      (name) => JSON.parse(decodeText(fs.readFileSync(path.join(folder, name)))) as { $id?: string },
    );
    return new Map(schemas.flatMap((schema) => (typeof schema.$id === 'string' ? [[bare(schema.$id), schema]] : [])));
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError(`a file in ${folder} is not JSON`, 'Keep only schemas there.', 'invalid-json')
      : explained(error, folder);
  }
}

/** Schemas offer a branch for each kind of document, and the deepest error is that of the branch that was meant. */
function findingOf(errors: ErrorObject[], uri: string): Finding {
  const telling = errors.filter(
    ({ keyword, instancePath }) => !/^(oneOf|anyOf|allOf|if|not)$/.test(keyword) && instancePath !== '/type',
  );
  const { instancePath, message, params } = (telling.length > 0 ? telling : errors).reduce((best, next) =>
    next.instancePath.split('/').length > best.instancePath.split('/').length ? next : best,
  );
  const field = [...instancePath.split('/').slice(1), params.missingProperty ?? params.additionalProperty ?? []]
    .flat()
    .join('.');
  const cause = params.missingProperty
    ? 'is missing'
    : params.additionalProperty
      ? 'is not a field of the extension'
      : (message ?? 'is not valid');
  return {
    code: params.missingProperty ? 'missing-field' : params.additionalProperty ? 'unknown-field' : 'invalid-field',
    severity: 'error',
    field: field || 'the document',
    cause,
    fix: `Correct it to suit ${uri}, or remove that from stac_extensions.`,
  };
}

/** Checks documents against extension schemas, each of which is obtained and compiled once. */
export class Schemas {
  private readonly local: Map<string, object>;
  private readonly compiled = new Map<
    string,
    Promise<{ validate: ValidateFunction; lacksProjjson: boolean } | string>
  >();

  constructor(private readonly sources: SchemaSources) {
    this.local = sources.folder ? schemasIn(sources.folder) : new Map();
  }

  /** A finding, nothing, or as text why the document was not checked. */
  async check(document: object, uri: string): Promise<Finding | string | undefined> {
    if (!this.compiled.has(uri)) this.compiled.set(uri, this.compile(uri).catch(messageOf));
    const schema = await this.compiled.get(uri)!;
    if (typeof schema === 'string') return schema;
    if (!schema.validate(document)) return findingOf(schema.validate.errors!, uri);
    const usesProjjson = schema.lacksProjjson && /"(proj:projjson|reference_system)":\{/.test(JSON.stringify(document));
    return usesProjjson ? 'the schema of PROJJSON could not be had' : undefined;
  }

  private async compile(uri: string): Promise<{ validate: ValidateFunction; lacksProjjson: boolean }> {
    let lacksProjjson = false;
    const loadSchema = (wanted: string): Promise<object> =>
      this.obtain(wanted).catch((error: unknown) => {
        if (!PROJJSON.test(wanted)) throw error;
        lacksProjjson = true;
        return { type: 'object' };
      });
    const ajv = new Ajv({
      strict: false,
      logger: false,
      validateSchema: false,
      unicodeRegExp: false,
      code: { regExp: TIMED },
      loadSchema,
    });
    addFormats(ajv, ['date-time']);
    const validate = await ajv.compileAsync({ ...(await this.obtain(uri)), $id: bare(uri) });
    return { validate, lacksProjjson };
  }

  private async obtain(uri: string): Promise<object> {
    const cached = path.join(homeFolder(), 'schemas', `${fingerprint(bare(uri))}.json`);
    const known =
      this.local.get(bare(uri)) ?? (fs.existsSync(cached) && (JSON.parse(fs.readFileSync(cached, 'utf8')) as object));
    if (known) return known;
    if (this.sources.isOffline || !/^https?:/.test(uri)) throw new Error('its schema is not at hand');
    try {
      const response = await fetch(uri, { signal: AbortSignal.timeout(FETCH_MS) });
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body!)
        assertSize('it', (size += chunks[chunks.push(chunk) - 1].length), LIMITS.sidecarBytes);
      const schema = parseJson(decodeText(Buffer.concat(chunks))) as object;
      if (!['$schema', '$id', 'type', 'properties', 'oneOf', 'allOf'].some((key) => key in schema))
        throw new Error('the answer is not a schema');
      writeAtomically(cached, JSON.stringify(schema));
      return schema;
    } catch (error) {
      throw new Error(`its schema could not be fetched (${messageOf(error)})`, { cause: error });
    }
  }
}
