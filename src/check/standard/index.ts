import { ANY_ATTRIBUTES, attributes } from '../../automata/attributes.js';
import { ANY_NAME, DATA_NAMES, inNamespace } from '../../automata/name-set.js';
import { ANY, EMPTY, element, type Type } from '../../automata/type.js';
import { type Source, undecided, wholeFile } from '../../base/diagnostic.js';
import { ANY_STRING } from '../../text/text-set.js';
import { CSV, JSON_VALUES } from './data.js';
import { html } from './html.js';
import { writableHtml } from './html-syntax.js';

/** A source is put together only when it is imported. */
const SOURCES: ReadonlyMap<string, () => string> = new Map([
  ['std:html', html],
  ['std:csv', () => CSV],
  ['std:json', () => JSON_VALUES],
]);

/** The checker's own module, which no program can import. */
export const HTML_SYNTAX = '<html syntax>';

export const isStandard = ({ file }: Source): boolean => file === HTML_SYNTAX || SOURCES.has(file);

/** What the standard modules need and the language cannot write. */
export const PRIMITIVE_TYPES: ReadonlyMap<string, Type> = new Map([
  ['DataAttributes', element(ANY_NAME, attributes([], [{ names: DATA_NAMES, values: ANY_STRING }]), EMPTY)],
  ['Unqualified', element(inNamespace(''), ANY_ATTRIBUTES, ANY)],
]);

/** A module that comes with Pleach, by its `std:` name. */
export function standardModule(name: string): Source {
  const text = name === HTML_SYNTAX ? writableHtml() : SOURCES.get(name)?.();
  if (text === undefined)
    throw undecided(
      wholeFile(name),
      `there is no module "${name}"`,
      `the standard modules are ${[...SOURCES.keys()].join(', ')}`,
    );
  return { file: name, text };
}
