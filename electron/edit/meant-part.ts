import { isObject, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import { safeId } from '../../shared/stac/ids.ts';
import type { Dataset, NamedPart, Part } from '../datasets/dataset.ts';
import { stemOf } from '../datasets/sidecars.ts';
import { nameOf } from '../storage/common/storage.ts';

type Fields = Record<string, unknown>;

/** Which layer, variable or time step of a file an Item is about. With neither field, it is about all of the file. */
export interface Meaning {
  part?: Part;
  /** Why that cannot be told. */
  doubt?: string;
  /** Set with a doubt: true when the Item is plainly of one part, and false when it may be of the whole file. */
  isOfPart?: boolean;
}

const disagreement = (one: string, other: string): Meaning => ({ doubt: `${one}, but ${other}`, isOfPart: true });

/** What an Item says of one of its files. An href leads only to the whole, so its part is found from these. */
export class Clues {
  private readonly id: string;
  private readonly stem: string;
  private readonly properties: Fields;

  constructor(
    item: StacDocument,
    private readonly asset: StacAsset,
    path: string,
  ) {
    this.id = String(item.id);
    this.stem = safeId(stemOf(nameOf(path)));
    this.properties = item.properties ?? {};
  }

  /**
   * `rows` has the count of features in each layer. A recipe can give any asset any title, so a title alone names no
   * layer: the id or the count of rows has to bear it out.
   */
  layerAmong(rows: Record<string, number>): Meaning {
    const [names, counts] = [Object.keys(rows), Object.values(rows)];
    const [title, count] = [this.asset.title, this.field('table:row_count')];
    const [byId, byTitle] = [this.inId(names), names.find((name) => name === title)];
    const byCount = names.filter((name) => rows[name] === count);
    const isTotal = count === counts.reduce((sum, each) => sum + each, 0);
    if (byId !== undefined) {
      const said = `its id names the layer “${byId}”`;
      if (byTitle !== undefined && byTitle !== byId) return disagreement(said, `its title names “${byTitle}”`);
      // A count that fits nothing says only that the file has changed.
      if (!byCount.includes(byId) && (isTotal || byCount.length > 0))
        return disagreement(said, `its table:row_count is that of ${isTotal ? 'all the layers' : `“${byCount[0]}”`}`);
      return names.length === 1 ? {} : { part: { layer: byId } };
    }
    if (typeof title === 'string' && byTitle === undefined && this.inId([title]))
      return { doubt: `its file has no layer “${title}”`, isOfPart: true };
    if (isTotal) return {};
    if (count !== undefined && byCount.length === 0 && this.id.startsWith(`${this.stem}_`))
      return { doubt: `its file has no layer “${this.id.slice(this.stem.length + 1)}”`, isOfPart: true };
    if (names.length === 1) return {};
    if (byTitle !== undefined && byCount.length === 1)
      return byCount[0] === byTitle
        ? { part: { layer: byTitle } }
        : disagreement(`its title names the layer “${byTitle}”`, `its table:row_count is that of “${byCount[0]}”`);
    return {
      doubt: `it does not say which of its file’s ${names.length} layers it is about`,
      isOfPart: byCount.length > 0,
    };
  }

  variableAmong(parts: NamedPart[]): Meaning {
    const [names, listed] = [parts.map(({ name }) => name), this.field('cube:variables')];
    const stated = Object.entries(isObject(listed) ? listed : {})
      .filter(([, variable]) => !isObject(variable) || variable.type !== 'auxiliary')
      .map(([name]) => name);
    if (stated.length === 1 && !names.includes(stated[0]) && (names.length > 1 || this.inId(stated)))
      return { doubt: `its file has no variable “${stated[0]}”`, isOfPart: true };
    if (names.length <= 1 || names.every((name) => stated.includes(name))) return {};
    const byId = this.inId(names);
    if (stated.length === 1 && byId !== undefined && byId !== stated[0])
      return disagreement(`its id names the variable “${byId}”`, `its cube:variables has “${stated[0]}”`);
    const variable = stated.length === 1 ? stated[0] : stated.length === 0 ? byId : undefined;
    if (variable !== undefined) return { part: { variable } };
    return { doubt: `it does not say which of its file’s ${names.length} variables it is about` };
  }

  stepAmong(steps: NamedPart[]): Meaning {
    if (steps.length === 0) return {};
    const extent = this.timeExtentAlong(steps[0].dimension);
    const range = extent ?? [this.properties.start_datetime, this.properties.end_datetime];
    const [from, to] = range.map((time, at) =>
      extent && time === null ? (at - 0.5) * Infinity : Date.parse(String(time)),
    );
    const within = steps.filter(({ instant }) => Date.parse(instant!) >= from && Date.parse(instant!) <= to);
    // Steps that share a time are told apart by their position, which then ends the id.
    const labels = steps.map(({ name }, at) => (steps[at - 1]?.name === name ? `${name}_${at}` : name));
    const named = steps[labels.indexOf(this.inId(labels)!)] as NamedPart | undefined;
    if (named && extent && within.length === 1 && within[0] !== named)
      return disagreement(`its id names the time step ${named.name}`, `its cube:dimensions has ${within[0].name}`);
    if (steps.length > 1 && extent && within.length === 1) return { part: within[0].part };
    if (steps.length > 1 && named && (!extent || within.includes(named))) return { part: named.part };
    if (within.length === steps.length) return {};
    const isOfStep = extent !== undefined && from === to;
    if (steps.length === 1 && !(isOfStep && this.inId(/\d{8}(T\d{6})?$/.exec(this.id)?.slice(0, 1) ?? []))) return {};
    return isOfStep && within.length === 0
      ? { doubt: `its file has no time step at ${String(extent[0])}`, isOfPart: true }
      : { doubt: `it does not say which of its file’s ${steps.length} time steps it is about`, isOfPart: isOfStep };
  }

  /** An Item of one dataset has its columns, variables and dimensions among its properties. */
  private field(name: string): unknown {
    return this.asset[name] ?? this.properties[name];
  }

  private timeExtentAlong(name = ''): unknown[] | undefined {
    const dimensions = this.field('cube:dimensions');
    if (!isObject(dimensions)) return undefined;
    const temporal = Object.values(dimensions).filter((each) => isObject(each) && each.type === 'temporal');
    const own = dimensions[name] ?? (temporal.length === 1 ? temporal[0] : undefined);
    return isObject(own) && Array.isArray(own.extent) && own.extent.length === 2 ? own.extent : undefined;
  }

  /**
   * The longest of these names that a split has added to the id. A name that the file's name has too may be there by
   * chance.
   */
  private inId(names: string[]): string | undefined {
    const isAdded = (name: string): boolean => {
      const ending = safeId(`x_${name}`).slice(1);
      return this.id.endsWith(this.stem.includes(ending.slice(1)) ? this.stem + ending : ending);
    };
    return names.filter(isAdded).toSorted((a, b) => b.length - a.length)[0];
  }
}

/** `whole` is the file opened with no part. A variable may have a time axis of its own, which `stepsOf` gives. */
export async function meaningOf(
  clues: Clues,
  whole: Dataset,
  stepsOf: (part: Part) => Promise<NamedPart[]>,
): Promise<Meaning> {
  if (whole.layerRows) {
    const layer = clues.layerAmong(whole.layerRows);
    // An Item that names no layer of a GeoPackage with both tiles and features is of the raster that the file opens as.
    return 'grid' in whole && layer.isOfPart === false ? {} : layer;
  }
  if (!whole.parts) return {};
  const variable = clues.variableAmong(await whole.parts('variable'));
  if (variable.isOfPart) return variable;
  const step = clues.stepAmong(await (variable.part ? stepsOf(variable.part) : whole.parts('time')));
  if (step.isOfPart) return step;
  // An Item is split one way, so one part that is found settles it.
  if (variable.part || step.part) return { part: { ...variable.part, ...step.part } };
  return variable.doubt ? variable : step;
}
