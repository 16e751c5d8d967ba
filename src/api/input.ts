/** Feeds every kind of input to the core, which takes chunks and never waits. */

type Chunk = string | Uint8Array;

/** A document. Bytes are decoded as the document declares; a string is taken as it is. Node's streams are iterable. */
export type Input = Chunk | Blob | ReadableStream<Chunk> | Iterable<Chunk> | AsyncIterable<Chunk>;

interface Consumer<Result> {
  push(chunk: Chunk): void;
  end(): Result;
}

interface Pacing {
  readonly signal?: AbortSignal;
  /** Resolves when the output can take more. */
  readonly drain?: () => Promise<void>;
}

const SLICE = 256 * 1024;
/** Milliseconds of work after which the event loop gets a turn, without which no signal could fire. */
const TIME_SLICE = 30;

function isChunk(input: Input): input is Chunk {
  return typeof input === 'string' || ArrayBuffer.isView(input);
}

/** The input's length if it is known beforehand, so that a document that is held whole is allocated once. */
export function sizeOf(input: Input): number | undefined {
  if (isChunk(input)) return input.length;
  return 'size' in input ? input.size : undefined;
}

/** Not every browser can iterate over a web stream. */
function iteratorOf(input: Input): Iterator<Chunk> | AsyncIterator<Chunk> {
  if (isChunk(input)) return [input].values();
  if ('getReader' in input || 'arrayBuffer' in input) {
    const reader = ('getReader' in input ? input : input.stream()).getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<Chunk>>,
      return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
    };
  }
  return Symbol.asyncIterator in input ? input[Symbol.asyncIterator]() : input[Symbol.iterator]();
}

/** Waits for a stream that may have stalled, but no longer than until the signal fires. */
function unlessAborted<T>(pending: T | Promise<T>, signal: AbortSignal | undefined): T | Promise<T> {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Cuts chunks to a bounded size, and never between the halves of a surrogate pair. */
class Slicer {
  private half = '';

  *slices(chunk: Chunk): Generator<Chunk> {
    for (let start = 0; start < chunk.length; start += SLICE) {
      if (typeof chunk !== 'string') {
        yield chunk.subarray(start, start + SLICE);
        continue;
      }
      const text = this.half + chunk.slice(start, start + SLICE);
      this.half = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
      yield this.half ? text.slice(0, -1) : text;
    }
  }

  rest(): string {
    return this.half;
  }
}

/** A stream that is not read to its end, because of a fault or the signal, is cancelled. */
export async function feed<Result>(consumer: Consumer<Result>, input: Input, pacing: Pacing): Promise<Result> {
  const { signal, drain } = pacing;
  signal?.throwIfAborted();
  const chunks = iteratorOf(input);
  const slicer = new Slicer();
  let lastTurn = Date.now();
  try {
    for (;;) {
      const next = await unlessAborted(chunks.next(), signal);
      if (next.done) break;
      for (const slice of slicer.slices(next.value)) {
        consumer.push(slice);
        if (drain) await unlessAborted(drain(), signal);
        if (signal && Date.now() - lastTurn > TIME_SLICE) {
          await unlessAborted(new Promise((resolve) => setTimeout(resolve)), signal);
          lastTurn = Date.now();
        }
      }
    }
  } catch (error) {
    // Not awaited, since the stream may have stalled; and the first error is the one to report.
    Promise.resolve(chunks.return?.()).catch(() => {});
    throw error;
  }
  if (slicer.rest()) consumer.push(slicer.rest());
  return consumer.end();
}
