import type { Builtins } from './builtin.js';
import { NAMES } from './names.js';
import { NUMBERS } from './numbers.js';
import { SEQUENCES } from './sequences.js';
import { STRINGS } from './strings.js';

/** Counts are typed as having at most nine digits. */
const MOST_COUNTED = 999_999_999;

const CORE: Builtins = {
  text: (call, out) => out.addText(call.text(0)),
  count(call, out) {
    const { count } = call.value(0);
    out.addText(count <= MOST_COUNTED ? String(count) : call.fail('this has too many items to count'));
  },
  error: (call) => call.fail(call.text(0)),
  write: (call) => call.host.write(call.text(0), call.value(1), call.site),
};

export const BUILTINS: Builtins = { ...CORE, ...STRINGS, ...NUMBERS, ...SEQUENCES, ...NAMES };
