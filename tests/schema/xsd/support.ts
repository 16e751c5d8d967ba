import { PleachError } from '../../../src/base/diagnostic.js';
import { SchemaLoader } from '../../../src/schema/load.js';
import { readDocument } from '../../../src/validate/validator.js';

const XS = 'http://www.w3.org/2001/XMLSchema';

/** A schema document. Tags are written without their prefix, and `t` is bound to `urn:t`. */
export const xsd = (body, attributes = '') =>
  `<xs:schema xmlns:xs="${XS}" xmlns:t="urn:t" ${attributes}>${body.replace(/<(\/?)(?=\w)/g, '<$1xs:')}</xs:schema>`;

/** Loads the first of the files, or one made of a body. */
export function load(files) {
  const all = typeof files === 'string' ? { 'main.xsd': xsd(files) } : files;
  return new SchemaLoader({ resolver: { read: (location) => all[location] } }).load(Object.keys(all)[0], '');
}

/** The messages about a document, in which `xs`, `xsi` and `t` are bound. */
export function faults(schema, document, chunk = Infinity) {
  const bound = document.replace(/^<[\w:]+/, `$& xmlns:xs="${XS}" xmlns:xsi="${XS}-instance" xmlns:t="urn:t"`);
  const bytes = new TextEncoder().encode(bound);
  const reader = readDocument('in.xml', schema.validatorFor, { discard: true });
  try {
    for (let at = 0; at < bytes.length; at += chunk) reader.push(bytes.subarray(at, at + chunk));
    reader.end();
    return [];
  } catch (error) {
    if (!(error instanceof PleachError)) throw error;
    return error.diagnostics.map(({ line, message, notes = [] }) => [`${line}: ${message}`, ...notes].join(' / '));
  }
}

/** The declaration of an element with an anonymous complex type. */
export const holding = (name, body, after = '') =>
  `<element name="${name}"><complexType>${body}</complexType>${after}</element>`;
