import { grouped } from '../../../shared/format.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';

/** Below this many bytes unpacked, any ratio is harmless. */
const HARMLESS_BYTES = 100e6;
const NAMES_QUOTED = 3;

/** How a zip's member is compressed. */
export interface Packing {
  method: number;
  size: number;
}

export interface Member {
  name: string;
  size: number;
  /** In milliseconds since 1970. */
  modified: number;
  /** Where its data start in a tar, or its local header in a zip. */
  offset: number;
  /** The CRC-32 of its bytes, which a zip states. */
  crc?: number;
  packing?: Packing;
  /** What GDAL must be asked for, where it does not find the member by its name. */
  alias?: string;
}

export type Remark = Omit<Problem, 'file'>;

/** What an archive holds, as plain data. */
export interface Contents {
  members: Member[];
  /** What is to be said of the members that were left out. */
  remarks: Remark[];
}

export const overLimit = (excess: string): InputError =>
  new InputError(`it ${excess}`, 'If you trust it, unpack it where it lies, under the same name.', 'over-limit');

/** Throws at an archive that would fill a disk, as a bomb does. */
export function assertRatio(unpacked: number, packed: number): void {
  if (unpacked > Math.max(HARMLESS_BYTES, LIMITS.archiveRatio * packed))
    throw overLimit(`unpacks past the limit of ${LIMITS.archiveRatio} times its own size`);
}

export function assertMemberCount(count: number): void {
  if (count > LIMITS.archiveMembers)
    throw overLimit(`holds more members than the limit of ${grouped(LIMITS.archiveMembers)}`);
}

const OMISSIONS = {
  outside: {
    severity: 'error',
    code: 'untrusted-input',
    cause: 'names that lead outside it',
    fix: 'If you trust it, pack it again with relative names.',
  },
  repeated: {
    severity: 'error',
    code: 'unsupported-format',
    cause: 'different members of one name, which no href can tell apart',
    fix: 'Unpack it, or pack it again.',
  },
  sparse: {
    severity: 'error',
    code: 'unsupported-format',
    cause: 'sparse members, which cannot be read in place',
    fix: 'Unpack it, or pack it again without --sparse.',
  },
  link: {
    severity: 'warning',
    code: 'unsupported-format',
    cause: 'links, which are not followed',
    fix: 'If they stand for data, unpack it.',
  },
} satisfies Record<string, Remark>;

type Omission = keyof typeof OMISSIONS;

/** Gathers an archive's members under safe names, and notes those that cannot be given. */
export class ContentsBuilder {
  private readonly members = new Map<string, Member>();
  private readonly omitted = new Map<Omission, Set<string>>();

  add(member: Member, omission?: Omission): void {
    // Some Windows programs write backslashes.
    const parts = member.name.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
    if (parts.includes('__MACOSX') || parts.length === 0) return;
    const name = parts.join('/');
    if (parts.includes('..') || /^([\\/]|[a-z]:[\\/])/i.test(member.name)) return this.omit('outside', member.name);
    if (omission) return this.members.has(name) ? undefined : this.omit(omission, name);
    const first = this.members.get(name) ?? member;
    if (first === member)
      this.members.set(name, { ...member, name, alias: member.alias?.replaceAll('\\', '/').replace(/^\.\//, '') });
    else if (first.size !== member.size || first.modified !== member.modified || first.crc !== member.crc)
      this.omit('repeated', name);
  }

  finish(): Contents {
    for (const name of this.omitted.get('repeated') ?? []) this.members.delete(name);
    const remarks = [...this.omitted].map(([omission, names]) => {
      const quoted = [...names].slice(0, NAMES_QUOTED).join(', ');
      const more = names.size > NAMES_QUOTED ? ` and ${grouped(names.size - NAMES_QUOTED)} more` : '';
      const remark = OMISSIONS[omission];
      return { ...remark, cause: `it holds ${remark.cause}, so these are left out: ${quoted}${more}` };
    });
    return { members: [...this.members.values()], remarks };
  }

  private omit(omission: Omission, name: string): void {
    this.omitted.set(omission, (this.omitted.get(omission) ?? new Set<string>()).add(name));
  }
}
