const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const BLOCK = 1024 * 1024;

/**
 * Writes gzip without waiting, which Node's streams cannot: blocks are deflated one by one and flushed to a byte
 * boundary, so that together they are one member, as in pigz. Some readers stop after the first member.
 */
export class GzipWriter {
  private readonly zlib = process.getBuiltinModule('node:zlib');
  private pending: Uint8Array[] = [];
  private pendingLength = 0;
  private checksum = 0;
  private size = 0;

  constructor(private readonly emit: (bytes: Uint8Array) => void) {
    emit(HEADER);
  }

  write(bytes: Uint8Array): void {
    this.pending.push(new Uint8Array(bytes));
    this.pendingLength += bytes.length;
    if (this.pendingLength >= BLOCK) this.deflate(this.zlib.constants.Z_SYNC_FLUSH);
  }

  end(): void {
    this.deflate(this.zlib.constants.Z_FINISH);
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.checksum, 0);
    trailer.writeUInt32LE(this.size % 2 ** 32, 4);
    this.emit(trailer);
  }

  private deflate(finishFlush: number): void {
    const block = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingLength = 0;
    if (block.length > 0) this.checksum = this.zlib.crc32(block, this.checksum);
    this.size += block.length;
    this.emit(this.zlib.deflateRawSync(block, { finishFlush }));
  }
}
