import { contextOf } from '../../api/environment.js';
import { renderPlace } from '../../base/render.js';
import { type Checked, checkProgram } from '../../check/check.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import type { Job } from '../batch/job.js';
import { labelOf, readWhole, unzipped } from '../files/read.js';
import { environmentOf, type ReadSettings } from '../options.js';

interface Settings extends ReadSettings {
  readonly types?: boolean;
}

function typeListing(file: string, { inferred, streaming }: Checked): string {
  const lines = inferred().map((found) => `${renderPlace(found)}: ${found.name}: ${found.type}\n`);
  if (streaming?.streams === true) lines.push(`${file}: main streams\n`);
  if (streaming?.streams === false)
    lines.push(`${renderPlace(streaming)}: main does not stream: ${streaming.reason}\n`);
  return lines.join('');
}

export const job: Job<Settings> = {
  name: 'check',
  prepare(settings, monitor) {
    const context = contextOf(environmentOf(settings, monitor.onDependency));
    return async (file) => {
      const bytes = unzipped(readWhole(file.path), labelOf(file), settings.limits.unzipped);
      const checked = checkProgram(decodeSource(labelOf(file), bytes), context);
      return { diagnostics: checked.diagnostics, ...(settings.types && { text: typeListing(labelOf(file), checked) }) };
    };
  },
};
