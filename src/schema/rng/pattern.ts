/**
 * Simplified patterns (sections 4.12 to 4.21). The constructors remove `notAllowed` and `empty` as the standard
 * does. References stay, so that types can print under the schema's names.
 */
import type { NameSet } from '../../automata/name-set.js';
import type { Span } from '../../base/diagnostic.js';
import type { Strings } from './strings.js';

/** One bit for each kind of pattern, and two for arrangements that section 7 restricts. */
export const HAS = {
  empty: 1,
  text: 2,
  group: 4,
  interleave: 8,
  oneOrMore: 16,
  list: 32,
  data: 64,
  value: 128,
  attribute: 256,
  element: 512,
  groupedAttribute: 1024,
  unrepeatedWildcard: 2048,
} as const;

export const DATA = HAS.data | HAS.value | HAS.list;

interface Common {
  readonly span: Span;
  /** What is found here and below, without going into elements, attributes, lists and exceptions. */
  readonly has: number;
  readonly nullable: boolean;
}

export interface ElementPattern extends Common {
  readonly kind: 'element';
  readonly names: NameSet;
  /** The name as the schema spells it. */
  readonly label: string;
  /** Filled in later, since it may refer to this element. */
  body: Pattern;
}

export interface AttributePattern extends Common {
  readonly kind: 'attribute';
  readonly names: NameSet;
  readonly body: Pattern;
}

type Combinator = 'choice' | 'group' | 'interleave';

export type Pattern =
  | ElementPattern
  | AttributePattern
  | (Common &
      (
        | { readonly kind: 'empty' | 'text' | 'notAllowed' }
        | { readonly kind: Combinator; readonly members: readonly Pattern[] }
        | { readonly kind: 'oneOrMore' | 'list'; readonly body: Pattern }
        | { readonly kind: 'data' | 'value'; readonly strings: Strings; readonly except?: Pattern }
        | { readonly kind: 'ref'; readonly name: string; readonly body: Pattern }
      ));

export function constant(kind: 'empty' | 'text' | 'notAllowed', span: Span): Pattern {
  return kind === 'notAllowed'
    ? { kind, span, has: 0, nullable: false }
    : { kind, span, has: HAS[kind], nullable: true };
}

export function combine(kind: Combinator, parts: readonly Pattern[], span: Span): Pattern {
  const unit = kind === 'choice' ? 'notAllowed' : 'empty';
  const members = parts.filter((part) => part.kind !== unit);
  if (members.length < 2) return members[0] ?? constant(unit, span);
  let has = members.reduce((all, member) => all | member.has, 0);
  if (kind === 'choice') {
    if (members.every((member) => member.kind === 'empty')) return members[0];
    return { kind, span, members, has, nullable: members.some((member) => member.nullable) };
  }
  if (members.some((member) => member.kind === 'notAllowed')) return constant('notAllowed', span);
  has |= HAS[kind] | (has & HAS.attribute ? HAS.groupedAttribute : 0);
  return { kind, span, members, has, nullable: members.every((member) => member.nullable) };
}

const isTrivial = ({ kind }: Pattern): boolean => kind === 'empty' || kind === 'notAllowed';

export function oneOrMore(body: Pattern, span: Span): Pattern {
  const has = (body.has & ~HAS.unrepeatedWildcard) | HAS.oneOrMore;
  return isTrivial(body) ? body : { kind: 'oneOrMore', span, body, has, nullable: body.nullable };
}

export function list(body: Pattern, span: Span): Pattern {
  return body.kind === 'notAllowed' ? body : { kind: 'list', span, body, has: HAS.list, nullable: false };
}

export function attribute(names: NameSet, body: Pattern, span: Span): Pattern {
  const has = HAS.attribute | (names.finite ? 0 : HAS.unrepeatedWildcard);
  return body.kind === 'notAllowed' ? body : { kind: 'attribute', span, names, body, has, nullable: false };
}

export function element(names: NameSet, label: string, span: Span): ElementPattern {
  return { kind: 'element', span, names, label, body: constant('notAllowed', span), has: HAS.element, nullable: false };
}

export function datum(kind: 'data' | 'value', strings: Strings, span: Span, except?: Pattern): Pattern {
  return {
    kind,
    span,
    strings,
    except: except?.kind === 'notAllowed' ? undefined : except,
    has: HAS[kind],
    nullable: false,
  };
}

/** The span of a reference is that of its definition. */
export function reference(name: string, body: Pattern, span: Span): Pattern {
  return isTrivial(body) ? body : { kind: 'ref', span, name, body, has: body.has, nullable: body.nullable };
}

/** The parts that `has` speaks for. */
export function partsOf(pattern: Pattern): readonly Pattern[] {
  if ('members' in pattern) return pattern.members;
  return pattern.kind === 'oneOrMore' || pattern.kind === 'ref' ? [pattern.body] : [];
}

/** The patterns of one kind that occur in a pattern, in the sense of section 7.3. */
export function occurring<Kind extends 'attribute' | 'element'>(
  kind: Kind,
  root: Pattern,
): (Pattern & { kind: Kind })[] {
  const seen = new Set([root]);
  for (const pattern of seen) for (const part of partsOf(pattern)) if (part.has & HAS[kind]) seen.add(part);
  return [...seen].filter((pattern): pattern is Pattern & { kind: Kind } => pattern.kind === kind);
}
