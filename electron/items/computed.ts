import { isGeographic } from '../../shared/crs/crs.ts';
import { parseCrs } from '../../shared/crs/parse.ts';
import { traceOfPolygons } from '../../shared/footprint/outline.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import { rulingFor } from '../../shared/items/asset-rules.ts';
import type { DraftAsset, DraftFile } from '../../shared/items/item-draft.ts';
import { adviceOf, hasCode, InputError, warning, type Problem } from '../../shared/problem.ts';
import { placeOf } from '../../shared/recipe/expressions.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { columnsIn } from '../../shared/recipe/table-columns.ts';
import { ruleFor } from '../../shared/validate/extension-rules.ts';
import { findingsBy } from '../../shared/validate/rules.ts';
import { polygonsOf } from '../../shared/values/shapes.ts';
import { isTemplate, resultKey, templatesIn, type Results } from '../../shared/values/template.ts';
import { isLooseDate, typeOfProperty, valueOf } from '../../shared/values/values.ts';
import { unlessBlank } from '../expressions/blank.ts';
import type { Scope, Target } from '../expressions/scope.ts';
import type { Sidecars } from '../expressions/sidecars.ts';
import { scopeOf, type Watcher } from '../sources/common/job-scope.ts';
import type { Job } from '../sources/common/job.ts';
import type { Statements } from './statements.ts';

/** Text takes the type that STAC gives the field. In any other field it stays text. */
function typed(field: string, value: unknown, dateFormat: string | undefined): unknown {
  const type = typeOfProperty(field, true);
  const isText = typeof value === 'string' || isLooseDate(field, value);
  const result = type && type !== 'string' && isText ? valueOf(field, String(value), { type, dateFormat }) : value;
  const rule = ruleFor(field, true);
  const fault = rule && findingsBy(rule, result, 'it').find(({ severity }) => severity === 'error');
  if (fault) throw new InputError(`${fault.field} ${fault.cause}`, fault.fix, 'invalid-value');
  return result;
}

function gridOf({ trace: { grid } }: DraftAsset): object {
  const { crs, width, height, transform } = grid;
  return { epsg: crs.epsg, width, height, transform, resolution: Math.hypot(transform[0], transform[3]) };
}

/** Works out what a recipe's expressions say of one Item. */
export class ComputedValues {
  readonly scope: Scope;
  /** The expressions that found nothing, by what they were for. */
  private readonly gaps = new Map<string, { text: string; target: Target }>();
  /** Those that read a blank, such as NaN, each with its fault. */
  private readonly blanks = new Map<string, InputError>();

  constructor(
    private readonly job: Job,
    assets: DraftAsset[],
    private readonly recipe: ItemRecipe,
    sidecars: Sidecars,
    watcher?: Watcher,
  ) {
    this.scope = scopeOf(
      job,
      recipe,
      async ({ key }) => assets.find((asset) => asset.key === key)?.tags,
      sidecars,
      watcher,
    );
    if (assets.length > 0) this.scope.input.grid = gridOf(assets[0]);
  }

  /**
   * Adds what `item.computed` says. Each expression sees, as `properties`, the values that hold so far, and the `known`
   * ones. An expression that is outranked is not worked out, so it cannot fail.
   */
  async addTo(statements: Statements, known: Record<string, unknown>): Promise<void> {
    const seen: Record<string, unknown> = { ...known, ...statements.values() };
    this.scope.input.properties = seen;
    for (const [property, text] of Object.entries(this.recipe.computed ?? {})) {
      const setting = `computed.${property}`;
      const value = statements.outranks(property, setting) ? undefined : await this.property(property, text);
      if (value === undefined) continue;
      statements.add(property, setting, value);
      seen[property] = value;
    }
  }

  /** What one entry of `item.computed` comes to. */
  async property(property: string, text: unknown): Promise<unknown> {
    const target: Target = { setting: `item.computed.${property}`, field: `properties.${property}` };
    return typeof text === 'string' ? this.value(property, property, text, target) : (text ?? undefined);
  }

  async ofFile(file: DraftFile | DraftAsset): Promise<Results | undefined> {
    const { templates } = rulingFor(this.recipe.assets, file, file.usualKey);
    if (templates.length === 0) return undefined;
    return this.results(templates, file.key, { setting: 'item.assets', asset: file.key }, this.inputFor(file));
  }

  /** What the expressions of an asset rule see. */
  inputFor(file: DraftFile | DraftAsset): Record<string, unknown> {
    const { key, href: path, names } = file;
    return {
      ...this.scope.input,
      key,
      path,
      name: { ...this.job.names, ...names },
      ...('trace' in file && { grid: gridOf(file) }),
    };
  }

  async ofLinks(): Promise<Results | undefined> {
    const templates = templatesIn(this.recipe.links);
    return templates.length > 0 ? this.results(templates, 'a link', { setting: 'item.links' }) : undefined;
  }

  async outline(): Promise<Trace> {
    const { geometry: text = '', geometry_crs: crsText = 'EPSG:4326' } = this.recipe;
    const shape = await this.scope.evaluate('geometry', text);
    const named = isTemplate(crsText) ? await this.scope.evaluate('geometry_crs', crsText) : crsText;
    try {
      if (shape === undefined || shape === null || !named)
        throw new InputError(
          'it finds nothing, and no pixels give a footprint',
          'Check that the Item has the file or the row that it reads.',
          'expression-failed',
        );
      const crs = parseCrs(String(named).replace(/^\d+$/, 'EPSG:$&'));
      return traceOfPolygons(polygonsOf(shape, isGeographic(crs)), crs);
    } catch (error) {
      throw this.scope.faultOf('geometry', text, error);
    }
  }

  report(problems: Problem[]): void {
    this.reportGaps(problems);
    const [[, fault] = [], ...others] = this.blanks;
    if (!fault) return;
    const also = others.length > 0 ? `. The same goes for ${others.map(([subject]) => subject).join(', ')}` : '';
    problems.push(
      warning(this.job.assets[0].uri, { ...adviceOf(fault), cause: `${fault.message}, so it is not set${also}` }),
    );
  }

  /** One warning for all that was not found, since one missing sidecar is the usual cause. */
  private reportGaps(problems: Problem[]): void {
    const [first] = this.gaps.values();
    if (first === undefined) return;
    const [column] = columnsIn(first.text);
    const check =
      column === undefined
        ? 'the Item has the files that it reads'
        : `the table has the column “${column}”, with a value in the Item’s row`;
    problems.push(
      warning(this.job.assets[0].uri, {
        code: 'value-not-found',
        ...first.target,
        cause: `${placeOf(this.recipe, first.text)}nothing was found for ${[...this.gaps.keys()].join(', ')}, so ${this.gaps.size > 1 ? 'they are' : 'it is'} not set`,
        fix: `Check that ${check}, or end the expression with ?? null.`,
      }),
    );
  }

  private async results(
    templates: [string, string][],
    owner: string,
    target: Target,
    input?: Record<string, unknown>,
  ): Promise<Results> {
    const results: Results = {};
    for (const [field, text] of templates)
      results[resultKey(field, text)] = await this.value(
        `${field || 'a value'} of ${owner}`,
        field,
        text,
        target,
        input,
      );
    return results;
  }

  private async value(
    subject: string,
    field: string,
    text: string,
    target: Target,
    input?: Record<string, unknown>,
  ): Promise<unknown> {
    try {
      const value = await this.scope.evaluate(subject, text, input, target);
      if (value === undefined) this.gaps.set(subject, { text, target });
      if (value === undefined || value === null) return undefined;
      return unlessBlank(value, () => typed(field, value, this.recipe.date_format));
    } catch (error) {
      const fault = this.scope.faultOf(subject, text, error, target);
      if (!hasCode(fault, 'value-not-found')) throw fault;
      this.blanks.set(subject, fault);
      return undefined;
    }
  }
}
