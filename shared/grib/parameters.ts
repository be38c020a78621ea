import rawTable from './parameters.json' with { type: 'json' };

type Meaning = [description: string, unit: string | null];

/** Written by scripts/make_grib_tables.py. Codes are discipline.category.number. */
const TABLE = rawTable as unknown as {
  codes: Record<string, [name: string, ...Meaning] | undefined>;
  ecmwf: Record<string, Meaning>;
};

export const NCEP = 7;
const FIRST_LOCAL = 192;
/** What wgrib2 has called the same parameters in other releases. */
const OTHER_NAMES = { CLMR: 'CLWMR', VERIL: 'VIL', ICET: 'ICETMP' };
const UNNAMED = /^var discipline=(\d+) (?:center=(\d+) local_table|master_table)=\d+ parmcat=(\d+) parm=(\d+)$/;

export interface Parameter {
  discipline: number;
  category: number;
  number: number;
  centre: number;
}

/** Made at the first use, since most runs meet no GRIB. */
let byName: Map<string, Meaning> | undefined;
let wmoNames: Set<string> | undefined;

function meaningsByName(): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>(Object.entries(TABLE.ecmwf));
  for (const [name, ...meaning] of Object.values(TABLE.codes) as [string, ...Meaning][])
    if (name && !meanings.has(name)) meanings.set(name, meaning);
  for (const [other, name] of Object.entries(OTHER_NAMES)) meanings.set(other, meanings.get(name)!);
  return meanings;
}

const isLocal = ({ discipline, category, number }: Parameter): boolean =>
  Math.max(discipline, category, number) >= FIRST_LOCAL;

/** A local code means what its own centre says, and only NCEP's are known. */
function rowOf(parameter: Parameter): [string, ...Meaning] | undefined {
  const { discipline, category, number, centre } = parameter;
  return isLocal(parameter) && centre !== NCEP ? undefined : TABLE.codes[`${discipline}.${category}.${number}`];
}

export function nameOfParameter(parameter: Parameter, masterTable: number, localTable: number): string {
  const { discipline, category, number, centre } = parameter;
  const table = isLocal(parameter) ? `center=${centre} local_table=${localTable}` : `master_table=${masterTable}`;
  return rowOf(parameter)?.[0] || `var discipline=${discipline} ${table} parmcat=${category} parm=${number}`;
}

/** The description and unit of a variable as an index names it. */
export function meaningOf(variable: string): Meaning | undefined {
  const named = (byName ??= meaningsByName()).get(variable);
  const match = named ? undefined : UNNAMED.exec(variable);
  if (!match) return named;
  const [discipline, centre, category, number] = match.slice(1).map(Number);
  return rowOf({ discipline, centre, category, number })?.slice(1) as Meaning | undefined;
}

/** True only when both names are WMO's, since tables differ on the rest. */
export function areDifferentVariables(first: string, second: string): boolean {
  wmoNames ??= new Set(
    Object.entries(TABLE.codes).flatMap(([code, row]) =>
      code.split('.').every((part) => Number(part) < FIRST_LOCAL) ? row![0] : [],
    ),
  );
  return (
    wmoNames.has(first) &&
    wmoNames.has(second) &&
    meaningOf(first)?.[0].toLowerCase() !== meaningOf(second)?.[0].toLowerCase() &&
    !(first in OTHER_NAMES)
  );
}
