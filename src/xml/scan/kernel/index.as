export { CAPACITY, MOVES, OPENERS, RESULTS, ROWS, SCRATCH, TOKENS, WINDOW } from './layout';
export { forgetMoves, replay } from './replay';
export { countBreaks, countChars, forget, learn, scan } from './scan';
