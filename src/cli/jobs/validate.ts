import { validate } from '../../api/validate.js';
import type { Job } from '../batch/job.js';
import { DocumentStream } from '../files/read.js';
import { environmentOf, type ReadSettings } from '../options.js';

interface Settings extends ReadSettings {
  readonly schema?: string;
  readonly wellFormed?: boolean;
}

export const job: Job<Settings> = {
  name: 'validate',
  prepare(settings, monitor) {
    const options = { ...settings, ...environmentOf(settings) };
    return (file) => {
      const input = new DocumentStream(file, settings.limits.unzipped, monitor.onRead);
      return validate(input, { ...options, file: input.label });
    };
  },
};
