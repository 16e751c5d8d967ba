/**
 * The only way in which the core reads a file. A location is a path with `/` between its parts, or a URL.
 * Without a resolver nothing is read.
 */
export interface Resolver {
  /** The file's bytes, or undefined if there is no such file. */
  read(location: string): Uint8Array | string | undefined;
  /** The location with links followed, for the rule that keeps a document's entities inside its folder. */
  realPath?(location: string): string;
}
