/**
 * A schema's type describes values, which a reader has normalised and stripped of layout. Two schemas may do that
 * differently, so they are compared on documents as written: each text and attribute admits all of its spellings,
 * and an element that has only layout inside has that layout as its text.
 */
import { ABSENT, type Attributes, attributes, type Field } from '../automata/attributes.js';
import { ANY, ANY_ELEMENT, alt, deferred, type ElementType, element, type Type, textNode } from '../automata/type.js';
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { SPACE } from '../text/classes.js';
import { literal, repeatText, spellingsOf } from '../text/text-set.js';
import { flattening, mayBeEmpty } from './terms.js';

/** Stands for a comment. No document has this character. */
export const COMMENT = '\0';

export const ONLY_COMMENT = textNode(literal(COMMENT));
export const ONLY_WHITESPACE = textNode(repeatText(SPACE, 1, Infinity));

interface Reading {
  /** The values of attributes are normalised before any validator sees them. */
  readonly normalized?: boolean;
  /** Leave out the attributes that only advise a validator, such as `xsi:schemaLocation`. */
  readonly withoutHints?: boolean;
}

export function asWritten(root: Type, { normalized, withoutHints }: Reading = {}): Type {
  const spelled = new Map<Field, Field>();
  const spell = ({ whitespace = 'preserve', hint, ...field }: Field): Field => {
    if (hint && withoutHints) return ABSENT;
    return normalized ? field : { ...field, values: spellingsOf(field.values, whitespace) };
  };
  const records = new Map<Attributes, Attributes>();
  const spellAll = ({ fields, wildcards, demands }: Attributes): Attributes => {
    const written = new Map<Name, Field>();
    fields.forEach((field, name) => {
      written.set(
        name,
        cached(spelled, field, () => spell(field)),
      );
    });
    return attributes(written, wildcards, demands);
  };

  const withLayout = ({ content, declaration }: ElementType): Type => {
    if (content === ANY) return ANY;
    const written = rewrite(content);
    if (declaration?.forbids === 'layout' || !mayBeEmpty(written)) return written;
    const refusesBlank = declaration?.forbids === 'whitespace' || declaration?.forbids === 'blank';
    return alt(written, refusesBlank ? ONLY_COMMENT : alt(ONLY_COMMENT, ONLY_WHITESPACE));
  };

  const rewrite = flattening((item) => {
    if (item.kind === 'text') return textNode(spellingsOf(item.strings, item.whitespace));
    if (item.kind === 'hole' || item === ANY_ELEMENT) return item;
    const record = cached(records, item.attributes, () => spellAll(item.attributes));
    const content = deferred(() => withLayout(item));
    return element(item.names, record, content, item.declaration);
  });
  return rewrite(root);
}
