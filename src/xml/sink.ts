/** Where output goes, as UTF-8. The bytes may change once `write` returns, so a sink that keeps them copies them. */
export interface Sink {
  write(bytes: Uint8Array, start: number, end: number): void;
  writeText(text: string): void;
}
