import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { damaged } from '../../datasets/format.ts';
import { withPages } from '../../storage/common/pages.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

/** One page holds the metadata of most photos, and so a bucket is asked once for it. */
const PAGE_BYTES = 96 << 10;

/** The parts of a file that hold its metadata, each at its own offset, so that a parser can follow the file's pointers. */
export class Excerpt {
  readonly size: number;
  private readonly source: ReturnType<typeof withPages>;
  private readonly parts: [offset: number, bytes: Buffer][] = [];
  private kept = 0;

  constructor(source: ByteSource, pageBytes = PAGE_BYTES) {
    this.size = source.size;
    this.source = withPages(source, pageBytes);
  }

  /** Throws unless the file reaches as far as `end`. */
  assertReaches(end: number): void {
    if (end > this.size) throw damaged(`it has ${this.size} bytes, and its header speaks of at least ${end}`);
  }

  /** Reads a range without keeping it. */
  async peek(offset: number, length: number): Promise<Buffer> {
    this.assertReaches(offset + length);
    const bytes = await this.source.peek(offset, length);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  async take(offset: number, length: number): Promise<Buffer> {
    this.assertReaches(offset + length);
    assertSize('its metadata', (this.kept += length), LIMITS.sidecarBytes);
    const bytes = await this.peek(offset, length);
    this.parts.push([offset, bytes]);
    return bytes;
  }

  /** The file with zeros for all that was not taken. The system gives memory only to the pages that are written. */
  bytes(length = this.parts.reduce((end, [offset, part]) => Math.max(end, offset + part.length), 0)): Buffer {
    assertSize('it', length, LIMITS.blockBytes);
    const whole = Buffer.alloc(length);
    for (const [offset, part] of this.parts) part.copy(whole, offset);
    return whole;
  }

  /** The RDF of each XMP packet among the parts. */
  xmpPackets(): string[] {
    return this.parts.flatMap(([, part]) => {
      const [start, end] = [part.indexOf('<rdf:RDF'), part.lastIndexOf('</rdf:RDF>')];
      return start >= 0 && end > start ? [`${part.toString('utf8', start, end)}</rdf:RDF>`] : [];
    });
  }
}
