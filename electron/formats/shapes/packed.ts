import type { Sink } from '../../storage/archive/inflate.ts';
import { contentsOfZip, headOfMember, openStored, unpackMember } from '../../storage/archive/zip.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { pour } from './text.ts';

export interface Member {
  name: string;
  size: number;
  /** Gives `sink` all of its bytes, piece by piece. */
  pour(sink: Sink): Promise<void>;
  head(length: number): Promise<Uint8Array>;
}

/** The members with such names, of a format that is a zip within, such as KMZ. */
export async function membersOf(source: ByteSource, names: RegExp): Promise<Member[]> {
  const { members } = await contentsOfZip(source);
  return members
    .filter(({ name }) => names.test(name))
    .map((member) => ({
      name: member.name,
      size: member.size,
      pour: async (sink) =>
        member.packing ? unpackMember(source, member, sink) : pour(await openStored(source, member), sink),
      head: async (length) =>
        member.packing ? headOfMember(source, member, length) : (await openStored(source, member)).read(0, length),
    }));
}
