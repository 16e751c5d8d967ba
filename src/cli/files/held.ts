/** Output is held back while it is small, so that work that fails has written nothing, and streamed once it is large. */
export class HeldOutput {
  private chunks: Uint8Array[] = [];
  private length = 0;
  private isStreaming = false;

  constructor(
    private readonly pour: (bytes: Uint8Array) => void,
    private readonly capacity = 4 * 1024 * 1024,
  ) {}

  /** The caller may reuse the bytes afterwards. */
  write(bytes: Uint8Array): void {
    if (!this.isStreaming && this.length + bytes.length > this.capacity) {
      this.isStreaming = true;
      this.pour(this.take());
    }
    if (this.isStreaming) {
      this.pour(bytes);
    } else {
      this.chunks.push(new Uint8Array(bytes));
      this.length += bytes.length;
    }
  }

  /** Removes what is held. It has a buffer of its own, so that it is cheap to post to another thread. */
  take(): Uint8Array {
    const whole = new Uint8Array(this.length);
    for (const chunk of this.chunks.reverse()) {
      this.length -= chunk.length;
      whole.set(chunk, this.length);
    }
    this.chunks = [];
    return whole;
  }
}
