import type { Limits } from '../../base/limits.js';
import { format } from '../../syntax/format.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import type { Job } from '../batch/job.js';
import { labelOf, readWhole } from '../files/read.js';
import { Replacement } from '../files/replace.js';

interface Settings {
  readonly limits: Limits;
  readonly check?: boolean;
}

export const job: Job<Settings> = {
  name: 'fmt',
  prepare({ limits, check }, { onTemporary }) {
    return async (file, stdout) => {
      const replacement =
        check || file.size === undefined ? undefined : new Replacement(file.path, { isEdit: true, onTemporary });
      const source = decodeSource(labelOf(file), readWhole(file.path));
      const text = format(source, limits);
      const changed = text !== source.text;
      if (!replacement && !check) stdout.write(Buffer.from(text));
      if (!replacement || !changed) return { diagnostics: [], changed };
      try {
        replacement.write(Buffer.from(text));
        if (replacement.stage()) replacement.commit();
      } finally {
        replacement.discard();
      }
      return { diagnostics: [], changed };
    };
  },
};
