/** Where output goes, as UTF-8. The bytes may change once `write` returns, so a sink that keeps them copies them. */
export interface Sink {
  write(bytes: Uint8Array, start: number, end: number): void;
  writeText(text: string): void;
}

const BLOCK = 64 * 1024;
/** Up to this length a loop copies faster than a call into the engine. */
const SHORT = 48;

const encoder = new TextEncoder();

/** Gathers small writes into blocks. */
export class BlockSink implements Sink {
  private readonly block = new Uint8Array(BLOCK);
  private length = 0;

  constructor(private readonly emit: (chunk: Uint8Array) => void) {}

  write(bytes: Uint8Array, start: number, end: number): void {
    const count = end - start;
    if (this.length + count > BLOCK) this.flush();
    const { block, length } = this;
    if (count > BLOCK) {
      this.emit(bytes.subarray(start, end));
      return;
    }
    if (count > SHORT) block.set(bytes.subarray(start, end), length);
    else for (let i = 0; i < count; i++) block[length + i] = bytes[start + i];
    this.length += count;
  }

  writeText(text: string): void {
    if (this.length + 3 * text.length > BLOCK) this.flush();
    if (3 * text.length > BLOCK) {
      this.emit(encoder.encode(text));
      return;
    }
    const { block, length } = this;
    let count = 0;
    if (text.length <= SHORT) {
      for (; count < text.length && text.charCodeAt(count) < 0x80; count++)
        block[length + count] = text.charCodeAt(count);
    }
    this.length += count === text.length ? count : encoder.encodeInto(text, block.subarray(length)).written;
  }

  flush(): void {
    if (this.length > 0) this.emit(this.block.subarray(0, this.length));
    this.length = 0;
  }
}
