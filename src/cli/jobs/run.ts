import { basename } from 'node:path';
import { type CompileResult, compile } from '../../api/compile.js';
import type { Job } from '../batch/job.js';
import { Delivery, type Destination, stemOf } from '../destination.js';
import { DocumentStream } from '../files/read.js';
import { environmentOf, type ReadSettings } from '../options.js';

interface Settings extends ReadSettings {
  readonly program: { readonly file: string; readonly bytes: Uint8Array };
  readonly parameters: Readonly<Record<string, string>>;
  readonly destination: Destination;
  /** False when standard input stands in for want of an operand. */
  readonly hasOperands: boolean;
}

export const job: Job<Settings> = {
  name: 'run',
  prepare(settings, monitor) {
    const { parameters, destination, allow, xinclude } = settings;
    const environment = environmentOf(settings, monitor.onDependency);
    let compiled: CompileResult | undefined;
    return async (file, stdout) => {
      compiled ??= compile(settings.program.bytes, { ...environment, file: settings.program.file });
      const { program, diagnostics } = compiled;
      if (!program) return { diagnostics };
      const input = new DocumentStream(file, settings.limits.unzipped, monitor.onRead);
      const origin = program.takesDocument ? file.name : `${stemOf(basename(settings.program.file))}.xml`;
      const name = program.method === 'xml' ? origin : `${stemOf(origin)}.${program.method.replace('text', 'txt')}`;
      const delivery = new Delivery(destination, { file, input, name }, stdout, monitor);
      return delivery.complete(async () => {
        const result = await program.run(program.takesDocument || settings.hasOperands ? input : undefined, {
          file: input.label,
          parameters,
          allow,
          xinclude,
          output: delivery.write,
          open: delivery.open,
        });
        return { diagnostics: [...diagnostics, ...result.diagnostics] };
      });
    };
  },
};
