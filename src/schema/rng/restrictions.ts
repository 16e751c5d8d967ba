/** The restrictions of section 7. They are what lets attributes be split from content, and data from elements. */
import { hasName, intersectNames, type NameSet, NO_NAME, sampleName } from '../../automata/name-set.js';
import type { Name } from '../../base/names.js';
import { DATA, type ElementPattern, HAS, occurring, type Pattern, partsOf } from './pattern.js';
import { broken } from './syntax.js';

const CHILDREN = HAS.element | HAS.text;
const STRUCTURE = HAS.group | HAS.interleave | HAS.oneOrMore | HAS.empty;

const NOUNS: Partial<Record<Pattern['kind'], string>> = {
  attribute: 'an attribute',
  element: 'an element',
  text: '`text`',
  list: 'a list',
  data: 'a datatype',
  value: 'a value',
  group: 'a sequence',
  interleave: 'an interleave',
  oneOrMore: 'a repetition',
  empty: '`empty` or an optional pattern',
};

/** The outermost pattern that is itself the reason for one of these bits. */
function culprit(pattern: Pattern, bits: number): Pattern {
  const own = pattern.kind in HAS ? HAS[pattern.kind as keyof typeof HAS] : 0;
  const part = own & bits ? undefined : partsOf(pattern).find(({ has }) => has & bits);
  return part ? culprit(part, bits) : pattern;
}

/** Section 7.1. */
function prohibit(pattern: Pattern, bits: number, where: string): void {
  if (!(pattern.has & bits)) return;
  const { kind, span } = culprit(pattern, bits);
  throw broken(span, `RELAX NG does not allow ${NOUNS[kind]} ${where}`);
}

/** Section 7.2. Outside lists, data is the whole content or none of it. */
function checkStrings(pattern: Pattern, seen: Set<Pattern>): void {
  if (!(pattern.has & DATA) || seen.has(pattern)) return;
  seen.add(pattern);
  const parts = partsOf(pattern);
  const isSequence = pattern.kind === 'group' || pattern.kind === 'interleave';
  if (pattern.kind === 'oneOrMore' || (isSequence && parts.filter(({ has }) => has & (DATA | CHILDREN)).length > 1)) {
    throw broken(
      pattern.span,
      'a datatype or a value cannot be repeated, or stand beside text, elements or other data',
      'for several tokens in one text, use a list',
    );
  }
  for (const part of parts) checkStrings(part, seen);
}

/** Sections 7.3 and 7.4: no name of this kind occurs in two members. */
function checkDisjoint(kind: 'attribute' | 'element', members: readonly Pattern[], complaint: string): void {
  const holders = members.filter(({ has }) => has & HAS[kind]);
  if (holders.length < 2) return;
  const single = new Set<Name>();
  const wide: NameSet[] = [];
  const shared = (names: NameSet): Name | undefined => {
    if (names.only && single.has(names.only)) return names.only;
    const overlap = wide.map((other) => intersectNames(names, other)).find((both) => both !== NO_NAME);
    if (overlap) return sampleName(overlap);
    return names.only ? undefined : [...single].find((name) => hasName(names, name));
  };
  for (const holder of holders) {
    const found = occurring(kind, holder);
    for (const { names, span } of found) {
      const name = shared(names);
      if (name) throw broken(span, `the ${kind} \`${name.local}\` ${complaint}`);
    }
    for (const { names } of found) {
      if (names.only) single.add(names.only);
      else wide.push(names);
    }
  }
}

/** Checks each pattern once, however many roots it is reached from. */
export class Restrictions {
  /** The elements reached so far. */
  readonly elements: ElementPattern[] = [];
  private readonly reached = new Set<Pattern>();
  private readonly stringsSeen = new Set<Pattern>();

  checkStart(start: Pattern): void {
    prohibit(start, HAS.attribute | HAS.text | DATA | STRUCTURE, 'in the start pattern, which must be one element');
    this.check(start);
  }

  check(root: Pattern): void {
    const pending = [root];
    for (const pattern of pending) {
      if (this.reached.has(pattern)) continue;
      this.reached.add(pattern);
      for (const part of this.checkOne(pattern)) pending.push(part);
    }
  }

  /** Returns the patterns inside this one. */
  private checkOne(pattern: Pattern): readonly Pattern[] {
    switch (pattern.kind) {
      case 'element':
        this.elements.push(pattern);
        checkStrings(pattern.body, this.stringsSeen);
        if (pattern.body.has & HAS.unrepeatedWildcard) {
          const { span } = culprit(pattern.body, HAS.unrepeatedWildcard);
          throw broken(span, 'an attribute whose name is a wildcard must be repeated');
        }
        return [pattern.body];
      case 'attribute':
        prohibit(pattern.body, HAS.attribute | HAS.element, 'inside an attribute');
        checkStrings(pattern.body, this.stringsSeen);
        return [pattern.body];
      case 'list':
        prohibit(pattern.body, HAS.list | HAS.attribute | CHILDREN | HAS.interleave, 'inside a list');
        return [pattern.body];
      case 'data':
        if (!pattern.except) return [];
        prohibit(pattern.except, HAS.list | HAS.attribute | CHILDREN | STRUCTURE, "in a datatype's exception");
        return [pattern.except];
      case 'oneOrMore':
        if (pattern.has & HAS.groupedAttribute) {
          throw broken(pattern.span, 'a sequence or an interleave that holds an attribute cannot be repeated');
        }
        return [pattern.body];
      case 'group':
      case 'interleave':
        checkDisjoint('attribute', pattern.members, 'could occur twice on one element');
        if (pattern.kind === 'group') return pattern.members;
        checkDisjoint('element', pattern.members, 'occurs in two parts of an interleave');
        if (pattern.members.filter(({ has }) => has & HAS.text).length > 1) {
          throw broken(pattern.span, '`text` occurs in two parts of an interleave');
        }
        return pattern.members;
      default:
        return partsOf(pattern);
    }
  }
}
