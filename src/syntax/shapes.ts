/** Parses types, patterns and filters. Binding, tightest first: `* + ?`, `as`, `{ }`, `,`, `&` and `\`, `|`, `||`. */
import type { AttributeShape, Labels, Parameter, Shape } from './ast.js';
import type { Cursor } from './cursor.js';
import { argumentList, block, startsExpression } from './expressions.js';

/** What a shape may hold outside any bracket. The rest belongs to the phrase around it. */
interface Extent {
  readonly commas: boolean;
  /** Binders and clauses. */
  readonly actions: boolean;
}

const WHOLE: Extent = { commas: true, actions: true };
const HOLE: Extent = { commas: false, actions: true };
export const TYPE: Extent = { commas: true, actions: false };
export const TYPE_IN_LIST: Extent = { commas: false, actions: false };

export function shape(cursor: Cursor, extent = WHOLE): Shape {
  const sequence = (): Shape =>
    joined(
      cursor,
      'sequence',
      () => extent.commas && cursor.takeComma(),
      () => suffixed(cursor, extent),
    );
  const union = (): Shape =>
    joined(
      cursor,
      'union',
      () => cursor.take('|'),
      () => combined(cursor, sequence),
    );
  return joined(cursor, 'first', () => cursor.take('||'), union);
}

function joined(cursor: Cursor, kind: 'sequence' | 'union' | 'first', more: () => unknown, member: () => Shape): Shape {
  const first = cursor.peek();
  const members = [member()];
  while (more()) members.push(member());
  return members.length === 1 ? members[0] : { kind, members, span: cursor.spanFrom(first) };
}

function combined(cursor: Cursor, operand: () => Shape): Shape {
  const first = cursor.peek();
  return cursor.chain(operand(), (left): Shape | undefined => {
    const operator = cursor.take('&') ?? cursor.take('\\');
    if (!operator) return undefined;
    const kind = operator.kind === '&' ? 'intersection' : 'difference';
    return { kind, left, right: operand(), span: cursor.spanFrom(first) };
  });
}

function suffixed(cursor: Cursor, extent: Extent): Shape {
  const first = cursor.peek();
  const holes = (): Shape[] => cursor.arguments(() => shape(cursor, HOLE));
  const atHoles = (): boolean => cursor.at('(') && cursor.touches();
  return cursor.chain(primary(cursor), (body): Shape | undefined => {
    const { kind: operator } = cursor.peek();
    if (operator === '*' || operator === '+' || operator === '?') {
      // In `validate e with Integer + 1` the sign is arithmetic.
      if (extent === TYPE_IN_LIST && !cursor.touches() && startsExpression(cursor, 1)) return undefined;
      cursor.glue();
      cursor.next();
      return { kind: 'repeat', body, operator, span: cursor.spanFrom(first) };
    }
    if (atHoles()) return { kind: 'fill', context: body, holes: holes(), span: cursor.spanFrom(first) };
    if (!extent.actions) return undefined;
    if (cursor.at('{')) return { kind: 'clause', pattern: body, body: block(cursor), span: cursor.spanFrom(first) };
    if (!cursor.takeWord('as')) return undefined;
    const variable = cursor.identifier('a name for the variable');
    if (atHoles()) return { kind: 'fill', context: body, variable, holes: holes(), span: cursor.spanFrom(first) };
    return { kind: 'bind', pattern: body, variable, span: cursor.spanFrom(first) };
  });
}

function primary(cursor: Cursor): Shape {
  const first = cursor.peek();
  if (atLabels(cursor)) return element(cursor);
  if (cursor.take('string')) return { kind: 'literal', value: first.value, span: cursor.spanOf(first) };
  if (cursor.take('regex')) return { kind: 'regex', pattern: first.value, span: cursor.spanOf(first) };
  if (cursor.at('name') && !cursor.atDeclaration()) return reference(cursor);
  if (cursor.at('(')) {
    const inside = cursor.enclosed('(', () => (cursor.at(')') ? undefined : shape(cursor)));
    return inside ?? { kind: 'empty', span: cursor.spanFrom(first) };
  }
  if (cursor.at('@') || cursor.at('@..')) {
    throw cursor.error(
      'an attribute must come first in the brackets of its element',
      'for example `a[@id[String], @lang[String]?, Any]`; for any element with an `id`, write `~[@id[String], Any]`',
    );
  }
  throw cursor.expected('a type or pattern', ...adviceOnPrimary(cursor));
}

function adviceOnPrimary(cursor: Cursor): string[] {
  const { kind, value } = cursor.peek();
  if (kind === 'number') return [`text is matched by a string: "${value}"`];
  if (kind === '*') return ['any element is `~[Any]`, and anything at all is `Any`'];
  return kind === '|' || kind === '||' || kind === '{' ? ['the empty sequence is written `()`'] : [];
}

function reference(cursor: Cursor): Shape {
  const first = cursor.peek();
  const name = cursor.identifier('a name');
  const isApplied = cursor.at('(') && cursor.touches() && !cursor.declares('type', name.text);
  if (isApplied && name.text === 'content' && !cursor.declares('rule', name.text)) {
    cursor.glue();
    return { kind: 'content', of: cursor.enclosed('(', () => shape(cursor, TYPE)), span: cursor.spanFrom(first) };
  }
  if (isApplied && (cursor.declares('rule', name.text) || /(^|\.)\p{Ll}[^.]*$/u.test(name.text))) {
    const values = argumentList(cursor);
    return { kind: 'reference', name, typeArguments: [], arguments: values, span: cursor.spanFrom(first) };
  }
  const typeArguments = cursor.at('<') && cursor.touches() ? cursor.list('<', () => shape(cursor, TYPE_IN_LIST)) : [];
  return { kind: 'reference', name, typeArguments, span: cursor.spanFrom(first) };
}

function atLabels(cursor: Cursor): boolean {
  if (cursor.at('~') || cursor.at('^') || cursor.at('wildcard')) return true;
  const after = cursor.at('name') ? cursor.peek(1).kind : cursor.afterGroup();
  return after === '[' || after === '->';
}

export function labels(cursor: Cursor): Labels {
  const first = cursor.peek();
  const span = cursor.spanOf(first);
  if (cursor.take('~')) return { kind: 'any', span };
  if (cursor.take('wildcard')) {
    return { kind: 'any', prefix: { text: first.value, span: { ...span, end: span.end - ':~'.length } }, span };
  }
  if (cursor.take('^')) {
    return { kind: 'except', labels: cursor.nested(() => labels(cursor)), span: cursor.spanFrom(first) };
  }
  if (cursor.at('*')) throw cursor.error('any name is written `~`, not `*`');
  if (!cursor.at('(')) return { kind: 'name', name: cursor.identifier('an element name'), span };
  const members = cursor.enclosed('(', () => {
    const names = [labels(cursor)];
    while (cursor.at('|')) {
      cursor.glue();
      cursor.next();
      cursor.glue();
      names.push(labels(cursor));
    }
    if (cursor.at(',')) throw cursor.error('the names in a label set are separated by `|`, as in `(a|b)[…]`');
    return names;
  });
  return members.length === 1 ? members[0] : { kind: 'union', members, span: cursor.spanFrom(first) };
}

function element(cursor: Cursor): Shape {
  const first = cursor.peek();
  const head = {
    kind: 'element',
    labels: labels(cursor),
    ...(cursor.take('->') && { rename: cursor.identifier('the new name') }),
  } as const;
  if (head.rename && !cursor.at('[')) return { ...head, attributes: [], span: cursor.spanFrom(first) };
  const inside = (): { attributes: AttributeShape[]; content: Shape } => {
    const attributes: AttributeShape[] = [];
    while (cursor.at('@') || cursor.at('@..')) {
      attributes.push(attribute(cursor));
      if (!cursor.take(',') && !cursor.at(']')) throw cursor.expected('`,` or `]` after the attribute');
    }
    return { attributes, content: shapeOrEmpty(cursor) };
  };
  const note = 'a label is followed by its content, as in `~[Any]`';
  return { ...head, ...cursor.enclosed('[', inside, note), span: cursor.spanFrom(first) };
}

function shapeOrEmpty(cursor: Cursor): Shape {
  return cursor.at(']') ? { kind: 'empty', span: cursor.spanFrom(cursor.peek()) } : shape(cursor);
}

function attribute(cursor: Cursor): AttributeShape {
  const first = cursor.next();
  if (first.kind === '@..') {
    if (cursor.atWord('as') && !cursor.touches()) throw cursor.error('the other attributes are bound by `@..rest`');
    const variable = cursor.at('name') && { variable: cursor.identifier('a name') };
    return { kind: 'others', ...variable, span: cursor.spanFrom(first) };
  }
  if (cursor.at('*') || cursor.at('~')) throw cursor.error('any other attributes are written `@..`');
  const name = cursor.identifier('an attribute name');
  const note = `write \`@${name.text}[String]\` for any value, or \`@${name.text}["…"]\` for a certain one`;
  const value = cursor.enclosed('[', () => shapeOrEmpty(cursor), note);
  const optional = cursor.take('?') !== undefined;
  if (cursor.atWord('as')) throw cursor.error(`a value is bound inside the brackets: \`@${name.text}[String as x]\``);
  const clause = cursor.at('{') && { body: block(cursor) };
  return { kind: 'attribute', name, value, optional, ...clause, span: cursor.spanFrom(first) };
}

/** All that stands before `as` is the type, commas included. */
export function parameter(cursor: Cursor): Parameter {
  if (cursor.at('name') && cursor.at(':', 1)) {
    throw cursor.error(`a parameter is written type first: \`Type as ${cursor.peek().value}\``);
  }
  const type = shape(cursor, TYPE);
  cursor.expectWord('as', 'Type as name');
  return { type, name: cursor.identifier('a name for the parameter') };
}
