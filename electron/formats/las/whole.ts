// A download that reserves its whole file and then stops leaves zeros, which read as points.
import type { Advice } from '../../../shared/problem.ts';
import { damaged } from '../../datasets/refusals.ts';
import { isZeros } from '../../storage/common/damage.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { bytesAt, type Header } from './header.ts';

/** The share of the header's box by which a point may lie outside it unremarked. Writers round the box. */
const SLACK = 0.01;
/** A run of zeros of this many points holds a whole one, wherever it starts. */
const ZEROED_POINTS = 2;
const SEARCHED_BYTES = 1 << 22;

/** How many of these points, given as x, y, x, y and so on, lie outside the header's box. */
export function countStrays(xy: ArrayLike<number>, { box: [west, south, east, north], scale }: Header): number {
  const slack = Math.max(SLACK * (east - west), SLACK * (north - south), 2 * scale[0], 2 * scale[1]);
  let strays = 0;
  for (let at = 0; at < xy.length; at += 2)
    if (xy[at] < west - slack || xy[at] > east + slack || xy[at + 1] < south - slack || xy[at + 1] > north + slack)
      strays++;
  return strays;
}

/**
 * A point of zeros lies at the header's offset. Where that is inside the box, one such point may be real, but a second
 * is not.
 */
async function endsInZeros(source: ByteSource, header: Header, end: number): Promise<boolean> {
  const points = countStrays(header.offset.slice(0, 2), header) > 0 ? 1 : ZEROED_POINTS;
  const bytes = points * header.pointBytes;
  return header.count >= points && isZeros(await bytesAt(source, end - bytes, bytes));
}

/** Throws if the file is cut short or ends in zeros, which one small read tells. */
export async function assertWhole(source: ByteSource, header: Header): Promise<void> {
  const { isCompressed, tableAt, pointsAt, count, pointBytes } = header;
  const points = `${count.toLocaleString('en')} points`;
  // LAZ's table starts with a version and its count of chunks, of four bytes each.
  const end = isCompressed ? (tableAt ?? pointsAt) + 8 : pointsAt + count * pointBytes;
  if (end > source.size || end < pointsAt) throw damaged(`it ends before the last of its ${points}`);
  if (isCompressed ? isZeros(await bytesAt(source, end - 8, 8)) : await endsInZeros(source, header, end))
    throw damaged(`its header promises ${points}, but it ends in zeros`);
}

async function hasZeroedPoints(source: ByteSource, header: Header): Promise<boolean> {
  const { tableAt, pointsAt, count, pointBytes } = header;
  const [zeros, end] = [Buffer.alloc(ZEROED_POINTS * pointBytes), tableAt ?? pointsAt + count * pointBytes];
  for (let at = pointsAt; at < end; at += SEARCHED_BYTES)
    if ((await bytesAt(source, at, Math.min(SEARCHED_BYTES + zeros.length, end - at))).includes(zeros)) return true;
  return false;
}

/** Points outside the header's box come of damage if the file has a stretch of zeros, and else of a stale header. */
export async function explainStrays(source: ByteSource, header: Header, strays: number): Promise<Advice> {
  const sign = `the box in its header misses ${strays.toLocaleString('en')} of its points`;
  if (await hasZeroedPoints(source, header)) throw damaged(`a stretch of it is zeros, and ${sign}`);
  return {
    code: 'stale-header',
    cause: `${sign}, so pc:statistics is too narrow, though the footprint holds them all`,
    fix: 'Correct the header, with lasinfo -repair_bb or pdal translate.',
  };
}
