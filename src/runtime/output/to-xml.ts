import { NO_NAME } from '../../automata/name-set.js';
import type { Spelling } from '../../core/program.js';
import { concatBytes, decodeUtf8, encodeUtf8 } from '../../xml/utf8.js';
import type { Hedge } from '../hedge.js';
import { XmlWriter } from './xml-writer.js';

/** For output whose type asks nothing of the writer. */
export const FREE_SPELLING: Spelling = {
  tight: NO_NAME,
  fussy: NO_NAME,
  bare: NO_NAME,
  respelled: NO_NAME,
  implicit: NO_NAME,
  records: new Map(),
  bindings: new Map(),
  prefixes: new Map(),
  hoisted: new Set(),
};

/** A value as XML that stands on its own. */
export function toXml(hedge: Hedge): string {
  const chunks: Uint8Array[] = [];
  const sink = {
    write: (bytes: Uint8Array, start: number, end: number) => void chunks.push(bytes.slice(start, end)),
    writeText: (text: string) => void chunks.push(encodeUtf8(text)),
  };
  const writer = new XmlWriter(sink, FREE_SPELLING);
  writer.write(hedge);
  writer.finish();
  const bytes = concatBytes(chunks);
  return decodeUtf8(bytes, 0, bytes.length);
}
