/** Warnings for what can never match. In XSLT a typo silently does nothing; here it gets the nearest name. */
import { fieldOf } from '../automata/attributes.js';
import { intersect } from '../automata/boolean.js';
import { isInhabited } from '../automata/emptiness.js';
import { intersectNames, type NameSet, NO_NAME } from '../automata/name-set.js';
import { elementsOf, itemsWithin, operandsOf } from '../automata/traverse.js';
import { altOf, type ElementType, type Type } from '../automata/type.js';
import type { Span } from '../base/diagnostic.js';
import type { Name } from '../base/names.js';
import { domainOf } from '../core/domain.js';
import { type Clause, type ElementFilter, type Filter, filtersWithin } from '../core/filter.js';
import { describeText } from '../text/describe.js';
import { intersectText, NO_STRING, uniteText } from '../text/text-set.js';
import type { Inference } from './infer/inference.js';
import { suggestName } from './print/mismatch.js';
import { printType } from './print/type.js';
import { printName, type Vocabulary } from './print/vocabulary.js';
import type { Report } from './report.js';

const listed = ({ names }: { names: NameSet }): Name[] => (names.finite ? [...names.names] : []);

/** Why none of the elements has one of these names, if that is so. */
export function missingName(
  names: NameSet,
  elements: readonly ElementType[],
  vocabulary: Vocabulary,
): string | undefined {
  if (!names.finite || elements.some((element) => intersectNames(element.names, names) !== NO_NAME)) return undefined;
  const [name] = names.names;
  const suggestion = suggestName(name, elements.flatMap(listed), vocabulary);
  return `there is no element \`${printName(name, vocabulary)}\` to match${suggestion ? `; ${suggestion}` : ''}`;
}

/** Why none of the elements has this attribute, if that is so. */
export function missingAttribute(
  name: Name,
  elements: readonly ElementType[],
  vocabulary: Vocabulary,
): string | undefined {
  if (elements.some(({ attributes }) => fieldOf(attributes, name).values !== NO_STRING)) return undefined;
  const suggestion = suggestName(
    name,
    elements.flatMap(({ attributes }) => [...attributes.fields.keys()]),
    vocabulary,
    true,
  );
  return `there is no attribute \`${printName(name, vocabulary, true)}\` there${suggestion ? `; ${suggestion}` : ''}`;
}

/** The elements that a pattern spells out itself. */
export function writtenElements(domain: Type): ElementType[] {
  const seen = new Set([domain]);
  for (const type of seen) {
    if (type.kind === 'element' && !type.declaration) seen.add(type.content);
    if (type.kind !== 'deferred' || !type.name) for (const operand of operandsOf(type)) seen.add(operand);
  }
  return elementsOf([...seen]);
}

/** The likeliest reason why a pattern matches nothing in the input. */
export function whyUnmatched(pattern: Filter, input: Type, vocabulary: Vocabulary): string {
  const available = elementsOf(itemsWithin(input));
  for (const written of writtenElements(domainOf(pattern))) {
    const namesakes = available.filter(({ names }) => intersectNames(names, written.names) !== NO_NAME);
    const reason = missingName(written.names, available, vocabulary) ?? attributeReason(written, namesakes, vocabulary);
    if (reason) return reason;
    const contents = altOf(namesakes.map(({ content }) => content));
    if (
      namesakes.length > 0 &&
      !isInhabited(intersect(contents, written.content)) &&
      writtenElements(written.content).every(({ names }) => !missingName(names, available, vocabulary))
    ) {
      return `the content of that element is ${printType(contents, vocabulary, 100)}; \`Any\` matches all content`;
    }
  }
  return 'the input has no such value at this point, or an earlier clause takes them all';
}

function attributeReason(
  written: ElementType,
  namesakes: readonly ElementType[],
  vocabulary: Vocabulary,
): string | undefined {
  for (const [name, { values, optional }] of written.attributes.fields) {
    if (optional) continue;
    const possible = uniteText(namesakes.map(({ attributes }) => fieldOf(attributes, name).values));
    if (possible === NO_STRING) return missingAttribute(name, namesakes, vocabulary);
    if (intersectText(possible, values) === NO_STRING)
      return `the attribute \`${printName(name, vocabulary, true)}\` is ${describeText(possible)}`;
  }
  return undefined;
}

/** Collects, over every use of each filter, which of its parts were reached. */
export class Reachability {
  private readonly inputs = new Map<Clause | ElementFilter, Type[]>();
  private readonly reached = new Set<Filter>();

  /** Without an inference, all parts count as reached. */
  note(filter: Filter, input: Type, inference?: Inference): void {
    for (const part of filtersWithin(filter)) {
      if (part.kind !== 'clause' && !(part.kind === 'element' && part.rewrites && part.span)) continue;
      this.inputs.set(part, [...(this.inputs.get(part) ?? []), input]);
      if (!inference || (part.kind === 'clause' ? inference.clauses.has(part) : inference.elements.has(part)))
        this.reached.add(part);
    }
  }

  warn(source: Span['source'], vocabulary: Vocabulary, report: Report): void {
    const dead = [...this.inputs].filter(([part]) => !this.reached.has(part));
    for (const [part, inputs] of dead) {
      const { span } = part;
      const inside = ([outer]: (typeof dead)[number]): boolean =>
        outer !== part &&
        !!span &&
        outer.span?.source === source &&
        outer.span.start <= span.start &&
        span.end <= outer.span.end;
      if (span?.source !== source || dead.some(inside)) continue;
      const reason = report.within(span, 'this clause', () => whyUnmatched(part, altOf(inputs), vocabulary));
      report.warning(span, `this ${part.kind === 'clause' ? 'clause' : 'filter'} can never match`, reason);
    }
  }
}
