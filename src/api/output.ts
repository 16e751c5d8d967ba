/** Takes the core's output, which comes in small pieces and never waits, to wherever the caller wants it. */
import type { Diagnostic } from '../base/diagnostic.js';
import { decodeSource } from '../xml/encoding/decode.js';
import { BlockSink } from '../xml/sink.js';
import { concatBytes } from '../xml/utf8.js';

/** As much of Node's `Writable` as is needed. */
interface NodeWritable {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
}

/** A stream is left open. A function is only lent each chunk: it must copy what it keeps. */
export type Output = WritableStream<Uint8Array> | NodeWritable | ((chunk: Uint8Array) => void);

export interface Produced {
  /** False if there is an error among the diagnostics. An `output` may then have been given part of a result. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The result, if all went well and no `output` was given. */
  readonly bytes?: Uint8Array;
  /** The same, decoded. */
  readonly text?: string;
}

async function send(stream: WritableStream<Uint8Array> | NodeWritable, chunk: Uint8Array): Promise<void> {
  if (!('getWriter' in stream)) {
    return new Promise((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  const writer = stream.getWriter();
  try {
    await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}

/** Output is UTF-8 unless it says otherwise; and it may say so wrongly, if the input was a string that did. */
export function textOf(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeSource('<output>', bytes).text;
  }
}

export class Outlet {
  readonly sink: BlockSink;
  private readonly queue: Uint8Array[] = [];

  constructor(private readonly output: Output | undefined) {
    this.sink = new BlockSink(
      typeof output === 'function' ? output : (chunk) => this.queue.push(new Uint8Array(chunk)),
    );
  }

  /** Resolves when a stream has taken all that is queued. This is the back-pressure. */
  readonly drain = async (): Promise<void> => {
    const { output } = this;
    if (typeof output === 'object') for (const chunk of this.queue.splice(0)) await send(output, chunk);
  };

  async finish(): Promise<Produced> {
    this.sink.flush();
    await this.drain();
    if (this.output) return { ok: true, diagnostics: [] };
    const bytes = concatBytes(this.queue.splice(0));
    return {
      ok: true,
      diagnostics: [],
      bytes,
      get text(): string {
        return textOf(bytes);
      },
    };
  }
}
