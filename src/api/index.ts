/** The library. All that is exported here is a promise; docs/library.md describes it. */
export type { Diagnostic } from '../base/diagnostic.js';
export type { Limits } from '../base/limits.js';
export { renderDiagnostic } from '../base/render.js';
export type { Resolver } from '../base/resolver.js';
export { type Break, type CompatOptions, type CompatResult, compat } from './compat.js';
export { type CompileOptions, type CompileResult, compile, type Program, type RunOptions } from './compile.js';
export { type EditOptions, type EditResult, edit } from './edit.js';
export type { DocumentOptions, Environment } from './environment.js';
export { type FindOptions, type FindResult, find, type Match } from './find.js';
export type { Input } from './input.js';
export type { Output, Produced } from './output.js';
export { type ValidateOptions, type ValidateResult, validate } from './validate.js';
