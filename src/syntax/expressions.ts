/**
 * Parses expressions. Binding, tightest first: paths, unary `-`, `* div mod`, `+ -`, comparisons, `not`, `and`, `or`, `,`.
 * `commas` is false directly inside an argument list, where even a `let` or an `else` must stop at one.
 */
import type { BinaryOperator, Expression, Identifier, Shape } from './ast.js';
import type { Cursor } from './cursor.js';
import { labels, parameter, shape, TYPE_IN_LIST } from './shapes.js';

const COMPARISON = 3;
const STRENGTHS: Record<BinaryOperator, number> = {
  or: 1,
  and: 2,
  '==': COMPARISON,
  '!=': COMPARISON,
  '<': COMPARISON,
  '<=': COMPARISON,
  '>': COMPARISON,
  '>=': COMPARISON,
  '+': 4,
  '-': 4,
  '*': 5,
  div: 5,
  mod: 5,
};
const FOLLOWERS = new Set(['in', 'then', 'else', 'with', 'where', 'and', 'or', 'div', 'mod']);

export function expression(cursor: Cursor, commas = true): Expression {
  const first = cursor.peek();
  const members = [binary(cursor, 0, commas)];
  while (commas && cursor.takeComma()) members.push(binary(cursor, 0, commas));
  if (cursor.at('=')) throw cursor.error('equality is written `==`');
  if (cursor.at('||')) throw cursor.error('`||` joins filters; conditions are joined with `or`');
  return members.length === 1 ? members[0] : { kind: 'sequence', members, span: cursor.spanFrom(first) };
}

function hanging(cursor: Cursor, commas = true): Expression {
  return cursor.hanging(() => expression(cursor, commas));
}

/** `{ e }` */
export function block(cursor: Cursor, ...notes: string[]): Expression {
  return cursor.enclosed('{', () => expressionOrEmpty(cursor, '}'), ...notes);
}

function content(cursor: Cursor, ...notes: string[]): Expression {
  return cursor.enclosed('[', () => expressionOrEmpty(cursor, ']'), ...notes);
}

function expressionOrEmpty(cursor: Cursor, closer: ']' | '}'): Expression {
  return cursor.at(closer) ? { kind: 'empty', span: cursor.spanFrom(cursor.peek()) } : expression(cursor);
}

export function argumentList(cursor: Cursor): Expression[] {
  return cursor.arguments(() => {
    if (cursor.at('regex') && (cursor.at(',', 1) || cursor.at(')', 1))) {
      const token = cursor.next();
      return { kind: 'regex', pattern: token.value, span: cursor.spanOf(token) };
    }
    const after = cursor.at('name') ? cursor.peek(1).kind : cursor.afterGroup();
    return after === '=>' ? lambda(cursor) : expression(cursor, false);
  });
}

function lambda(cursor: Cursor): Expression {
  const first = cursor.peek();
  const one = (): { type?: Shape; name: Identifier } => {
    const isBare = cursor.at('name') && (cursor.at(',', 1) || cursor.at(')', 1) || cursor.at('=>', 1));
    return isBare ? { name: cursor.identifier('a parameter') } : parameter(cursor);
  };
  const parameters = cursor.at('(') ? cursor.list('(', one) : [one()];
  cursor.next();
  return { kind: 'lambda', parameters, body: hanging(cursor, false), span: cursor.spanFrom(first) };
}

/** Whether an operand starts at a token. This is what tells the keyword in `filter x {…}` from a variable. */
export function startsExpression(cursor: Cursor, ahead: number): boolean {
  const { kind, value } = cursor.peek(ahead);
  if (kind === '-') return !cursor.touches(ahead) && cursor.touches(ahead + 1);
  if (kind !== 'name') return ['string', 'number', '(', '@', '@..', 'invalid'].includes(kind);
  if (FOLLOWERS.has(value)) return ['[', '{', '/', '//'].includes(cursor.peek(ahead + 1).kind);
  return !cursor.atDeclaration(ahead);
}

function operatorAt(cursor: Cursor): BinaryOperator | undefined {
  const { kind, value } = cursor.peek();
  const isOperator = Object.hasOwn(STRENGTHS, value) && (kind === value || cursor.atWord(value));
  return isOperator ? (value as BinaryOperator) : undefined;
}

/** Precedence climbing: takes the operators that are stronger than `floor`. */
function binary(cursor: Cursor, floor: number, commas: boolean): Expression {
  const first = cursor.peek();
  return cursor.chain(unary(cursor, commas), (left): Expression | undefined => {
    const operator = operatorAt(cursor);
    if (!operator || STRENGTHS[operator] <= floor) return undefined;
    cursor.next();
    const right = cursor.hanging(() => binary(cursor, STRENGTHS[operator], commas));
    const following = operatorAt(cursor);
    if (following && STRENGTHS[operator] === COMPARISON && STRENGTHS[following] === COMPARISON) {
      throw cursor.error('comparisons cannot be chained; join them with `and`');
    }
    return { kind: 'binary', operator, left, right, span: cursor.spanFrom(first) };
  });
}

function unary(cursor: Cursor, commas: boolean): Expression {
  const first = cursor.peek();
  if (cursor.atWord('not') && startsExpression(cursor, 1)) {
    cursor.next();
    const operand = cursor.nested(() => binary(cursor, STRENGTHS.and, commas));
    return { kind: 'not', operand, span: cursor.spanFrom(first) };
  }
  if (!cursor.take('-')) return path(cursor, commas);
  cursor.glue();
  return { kind: 'negate', operand: cursor.nested(() => unary(cursor, commas)), span: cursor.spanFrom(first) };
}

function path(cursor: Cursor, commas: boolean): Expression {
  const first = cursor.peek();
  return cursor.chain(primary(cursor, commas), (of): Expression | undefined => {
    if (cursor.at('//') && cursor.startsLine() && !cursor.touches(1)) throw cursor.error('a comment starts with `#`');
    const slash = cursor.take('/') ?? cursor.take('//');
    if (!slash) return undefined;
    if (cursor.at('number')) throw cursor.error('`/` takes the name of a child; division is written `div`');
    if (cursor.at('@') && slash.kind === '//') throw cursor.error('an attribute follows a single `/`: `e//~/@name`');
    const step = cursor.take('@')
      ? ({ kind: 'value', name: cursor.identifier('an attribute name') } as const)
      : ({ kind: slash.kind === '/' ? 'children' : 'descendants', labels: labels(cursor) } as const);
    if (cursor.at('[')) throw cursor.error('a path step takes no predicate; select with `filter` or `for … where`');
    if (cursor.at('(') && cursor.touches()) throw cursor.error('a path step is a name, not a call; write `text(e)`');
    return { ...step, of, span: cursor.spanFrom(first) };
  });
}

function primary(cursor: Cursor, commas: boolean): Expression {
  const first = cursor.peek();
  if (cursor.take('string')) return { kind: 'string', value: first.value, span: cursor.spanOf(first) };
  if (cursor.take('number')) return { kind: 'number', digits: first.value, span: cursor.spanOf(first) };
  if (cursor.at('(')) {
    const inside = cursor.enclosed('(', () => (cursor.at(')') ? undefined : expression(cursor)));
    return inside ?? { kind: 'empty', span: cursor.spanFrom(first) };
  }
  if (cursor.take('@..')) {
    return { kind: 'attributes', of: cursor.nested(() => path(cursor, commas)), span: cursor.spanFrom(first) };
  }
  if (cursor.take('@')) {
    const name = cursor.identifier('an attribute name');
    const note = `\`@${name.text}[…]\` makes an attribute, and \`e/@${name.text}\` reads one`;
    return { kind: 'attribute', name, value: content(cursor, note), span: cursor.spanFrom(first) };
  }
  if (cursor.at('regex'))
    throw cursor.error('a path starts from a value, as in `doc/a`; a regex is a type, or the argument of a built-in');
  if (!cursor.at('name') || cursor.atDeclaration()) throw cursor.expected('an expression');
  if (atKeyword(cursor)) return cursor.nested(() => keywordForm(cursor, commas));
  const name = cursor.identifier('a name');
  if (cursor.at('[')) return { kind: 'element', name, content: content(cursor), span: cursor.spanFrom(first) };
  if (cursor.at('(') && !cursor.startsLine()) {
    return { kind: 'call', name, arguments: argumentList(cursor), span: cursor.spanFrom(first) };
  }
  return { kind: 'variable', name, span: name.span };
}

function atKeyword(cursor: Cursor): boolean {
  const word = cursor.peek().value;
  if (cursor.at('(', 1) && cursor.touches(1) && cursor.declares('fun', word)) return false;
  if (word === 'let' && cursor.at('=', 2)) return true;
  if (word === 'for' && ['~', '^', 'wildcard', 'regex'].includes(cursor.peek(1).kind)) return true;
  return ['filter', 'deep', 'for', 'let', 'if', 'validate', 'read'].includes(word) && startsExpression(cursor, 1);
}

function keywordForm(cursor: Cursor, commas: boolean): Expression {
  const first = cursor.next();
  const kind = first.value;
  if (kind === 'filter' || kind === 'deep') {
    const input = hanging(cursor);
    const filter = cursor.enclosed('{', () => shape(cursor), `the form is \`${kind} value { filter }\``);
    return { kind, input, filter, span: cursor.spanFrom(first) };
  }
  if (kind === 'validate' || kind === 'read') {
    const value = hanging(cursor);
    cursor.expectWord('with', `${kind} value with Type`);
    return { kind, value, type: shape(cursor, TYPE_IN_LIST), span: cursor.spanFrom(first) };
  }
  if (kind === 'for') {
    const form = 'for pattern in value where condition { expression }';
    const pattern = cursor.hanging(() => shape(cursor));
    cursor.expectWord('in', form);
    const input = hanging(cursor);
    const guard = cursor.takeWord('where') && { where: hanging(cursor) };
    const body = block(cursor, `the form is \`${form}\``);
    return { kind, pattern, input, ...guard, body, span: cursor.spanFrom(first) };
  }
  if (kind === 'let') {
    const form = 'let name = value in expression';
    const name = cursor.identifier('a name for the variable');
    cursor.expect('=', '`=`', `the form is \`${form}\``);
    const value = hanging(cursor);
    cursor.expectWord('in', form);
    return { kind, name, value, body: expression(cursor, commas), span: cursor.spanFrom(first) };
  }
  const form = 'if condition then expression else expression';
  const condition = hanging(cursor);
  cursor.expectWord('then', form);
  const consequent = hanging(cursor);
  cursor.expectWord('else', form);
  // Nobody means `else (), e` as a longer branch, so there the comma is the enclosing sequence's.
  const runsOn = commas && !(cursor.at('(') && cursor.at(')', 1));
  // The branches of an `else if` stay in line with those of the first `if`.
  const alternative =
    cursor.atWord('if') && !cursor.startsLine() ? expression(cursor, commas) : hanging(cursor, runsOn);
  return { kind: 'if', condition, consequent, alternative, span: cursor.spanFrom(first) };
}
