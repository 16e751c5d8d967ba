/** Runs a program on a whole document at once, as a function of JavaScript's. */
import { diagnosticsFrom } from '../api/failure.js';
import { textOf } from '../api/output.js';
import { PleachError } from '../base/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import type { Program } from '../core/program.js';
import type { HostOptions } from '../runtime/host.js';
import { startRun } from '../runtime/run.js';
import { BlockSink } from '../xml/sink.js';
import { concatBytes } from '../xml/utf8.js';

type Parameters = Readonly<Record<string, string | number | bigint | boolean | undefined>>;

/** declarations.ts states these for the module's users. */
interface Options extends Pick<HostOptions, 'file' | 'resolver' | 'allow' | 'functions'> {
  readonly limits?: Partial<Limits>;
  readonly write?: (path: string, text: string, bytes: Uint8Array) => void;
}

export type Arguments = [document: string | Uint8Array, parameters?: Parameters, options?: Options];

class Collector {
  private readonly chunks: Uint8Array[] = [];
  readonly sink = new BlockSink((chunk) => this.chunks.push(new Uint8Array(chunk)));

  finish(): Uint8Array {
    this.sink.flush();
    return concatBytes(this.chunks);
  }
}

/** A decimal has no exponent. */
function spell(value: Parameters[string]): string {
  const [, sign, first, rest = '', exponent] =
    (typeof value === 'number' && /^(-?)(\d)\.?(\d+)?e(.+)/.exec(`${value}`)) || [];
  if (!exponent) return String(value);
  const shift = Number(exponent);
  return sign + (shift < 0 ? `0.${'0'.repeat(-shift - 1)}${first}${rest}` : first + rest.padEnd(shift, '0'));
}

/** Throws a PleachError for any fault. */
export function call(program: Program, ...[document, given = {}, options = {}]: Arguments): Uint8Array {
  if (typeof document !== 'string' && !ArrayBuffer.isView(document))
    throw new TypeError('the document must be a string or a Uint8Array');
  const { file = '<input>', resolver, allow, functions, limits, write } = options;
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const result = new Collector();
  const others = new Map<string, Collector>();
  const open = (path: string): BlockSink => cached(others, path, () => new Collector()).sink;
  try {
    const consumer = startRun(program, {
      file,
      resolver,
      allow,
      functions,
      limits: { ...DEFAULT_LIMITS, ...limits },
      parameters: Object.fromEntries(set.map(([name, value]) => [name, spell(value)])),
      sizeHint: document.length,
      sink: result.sink,
      write: write && open,
    });
    consumer.push(document);
    consumer.end();
  } catch (error) {
    throw new PleachError(diagnosticsFrom(error, file));
  }
  for (const [path, collector] of others) {
    const bytes = collector.finish();
    write?.(path, textOf(bytes), bytes);
  }
  return result.finish();
}
