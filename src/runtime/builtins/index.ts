import type { Builtin } from './builtin.js';

/** Counts are typed as having at most nine digits. */
const MOST_COUNTED = 999_999_999;

const CORE: Record<string, Builtin> = {
  text: (call, out) => out.addText(call.text(0)),
  count(call, out) {
    const { count } = call.value(0);
    out.addText(count <= MOST_COUNTED ? String(count) : call.fail('this has too many items to count'));
  },
  error: (call) => call.fail(call.text(0)),
};

export const BUILTINS: Readonly<Record<string, Builtin>> = CORE;
