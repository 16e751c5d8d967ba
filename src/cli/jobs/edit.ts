import { edit } from '../../api/edit.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import type { Job, Outcome } from '../batch/job.js';
import { Delivery, type Destination } from '../destination.js';
import { unifiedDiff } from '../diff.js';
import { DocumentStream } from '../files/read.js';
import { environmentOf, type ReadSettings } from '../options.js';

interface Settings extends ReadSettings {
  readonly filter: string;
  readonly namespaces: Readonly<Record<string, string>>;
  readonly schema?: string;
  readonly diff?: boolean;
  readonly destination: Destination;
}

async function* recorded(chunks: AsyncIterable<Uint8Array>, record: Uint8Array[]): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    record.push(new Uint8Array(chunk));
    yield chunk;
  }
}

/** The diff has the file's own bytes, so that `patch` applies it. UTF-16 has no lines of bytes, and is shown as UTF-8. */
function writeDiff(file: string, before: Buffer, after: Buffer, write: (bytes: Uint8Array) => void): void {
  const isWide = before.subarray(0, 4).includes(0);
  const encoding = isWide ? 'utf8' : 'latin1';
  const decode = (bytes: Buffer): string => (isWide ? decodeSource(file, bytes).text : bytes.toString(encoding));
  const name = file.includes(' ') ? `${file}\t` : file;
  write(Buffer.from(`--- ${name}\n+++ ${name}\n`));
  for (const hunk of unifiedDiff(decode(before), decode(after))) write(Buffer.from(hunk, encoding));
}

export const job: Job<Settings> = {
  name: 'edit',
  prepare(settings, monitor) {
    const { filter, namespaces, schema, destination } = settings;
    const options = { ...environmentOf(settings), namespaces, schema };
    return (file, stdout) => {
      const input = new DocumentStream(file, settings.limits.unzipped, monitor.onRead);
      const delivery = new Delivery(destination, { file, input, name: file.name }, stdout, monitor);
      return delivery.complete(async (): Promise<Outcome> => {
        const before: Uint8Array[] = [];
        const { places, hint, diagnostics, bytes } = await (settings.diff
          ? edit(filter, recorded(input, before), { ...options, file: input.label })
          : edit(filter, input, { ...options, file: input.label, output: delivery.write }));
        const old = Buffer.concat(before);
        const changed = places > 0 && !(bytes && old.equals(bytes));
        if (bytes && changed) writeDiff(input.label, old, Buffer.from(bytes), delivery.write);
        return { count: places, changed, hint, diagnostics };
      });
    };
  },
};
