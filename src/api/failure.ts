import { type Diagnostic, PleachError, undecided, wholeFile } from '../base/diagnostic.js';

/** Engines tell these failures apart only by their words. */
const OUT_OF_STACK = /call stack|too much recursion/;
const OUT_OF_MEMORY = /^Invalid (?:string|array|typed array|array buffer) length|allocation failed|maximum size/i;

function says(error: unknown, words: RegExp): error is Error {
  return error instanceof Error && words.test(error.message) && ['RangeError', 'InternalError'].includes(error.name);
}

/** What is wrong with the input, or too large, is an answer and is returned as data. Anything else is thrown on. */
export function diagnosticsFrom(error: unknown, file: string): readonly Diagnostic[] {
  if (says(error, OUT_OF_STACK)) {
    const { diagnostics } = undecided(wholeFile(file), 'the recursion is deeper than the limit of the stack');
    return diagnostics.map((diagnostic) => ({ ...diagnostic, outOfStack: true }));
  }
  if (says(error, OUT_OF_MEMORY)) {
    return undecided(wholeFile(file), `this is past a limit of the JavaScript engine: ${error.message}`).diagnostics;
  }
  if (!(error instanceof PleachError)) throw error;
  if (!says(error.cause, OUT_OF_STACK)) return error.diagnostics;
  return error.diagnostics.map((diagnostic) => ({ ...diagnostic, outOfStack: true }));
}
