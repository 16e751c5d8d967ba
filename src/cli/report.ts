/** Diagnostics on standard error or as JSON, and the exit status that they amount to. */
import { diagnosticsFrom } from '../api/failure.js';
import { type Diagnostic, undecided, wholeFile } from '../base/diagnostic.js';
import { renderDiagnostic } from '../base/render.js';
import { errorCode, hasColor, print, STDERR } from './stdio.js';

export const YES = 0;
export const NO = 1;
export const UNDECIDED = 2;
export type Status = typeof YES | typeof NO | typeof UNDECIDED;

/** Where an error is placed that belongs to no file. */
export const COMMAND_LINE = wholeFile('pleach');

export function report(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const color = hasColor(STDERR);
  print(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { color })).join(''), STDERR);
}

export function errorsIn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

export function statusOf(diagnostics: readonly Diagnostic[]): Status {
  const errors = errorsIn(diagnostics);
  if (errors.some((error) => error.undecided)) return UNDECIDED;
  return errors.length > 0 ? NO : YES;
}

/** The fields of a diagnostic that `--json` promises. */
export function toJson({ severity, file, line, column, endLine, endColumn, message, notes }: Diagnostic): object {
  return { severity, file, line, column, endLine, endColumn, message, notes: notes?.length ? notes : undefined };
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is not a folder',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
};

/** An error of the operating system in words. Any other error is returned as it is. */
export function inWords(error: unknown, file: string, action: 'read' | 'write'): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  return undecided(wholeFile(file), `cannot ${action} this file: ${REASONS[errorCode(error) ?? ''] ?? error.message}`);
}

/** Runs system calls on a file, so that their failure is a diagnostic. */
export function onFile<T>(file: string, action: 'read' | 'write', calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throw inWords(error, file, action);
  }
}

/** What to tell the user about anything that was thrown. PLEACH_DEBUG adds the stack of an internal error. */
export function diagnosticsOf(error: unknown, file: string): readonly Diagnostic[] {
  try {
    return diagnosticsFrom(error, file);
  } catch {
    const stack = process.env.PLEACH_DEBUG && error instanceof Error && error.stack;
    const note = stack || 'this is a fault in Pleach; run again with PLEACH_DEBUG=1 and report what it prints';
    return undecided(wholeFile(file), `internal error: ${error}`, note).diagnostics;
  }
}

/** For an error that ends a whole command. Files go through `onFile`, so a bare system error comes from printing. */
export function reportThrown(error: unknown): Status {
  const diagnostics = diagnosticsOf(inWords(error, '<stdout>', 'write'), COMMAND_LINE.file);
  report(diagnostics);
  return statusOf(diagnostics);
}
