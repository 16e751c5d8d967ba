/**
 * Evaluates expressions. Each appends its value to a builder, so a call that ends a sequence is a tail call too, and
 * takes no stack.
 */
import { fault, type PleachError, placeOf, undecided } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import { isMemoryLow, outOfMemory } from '../base/memory.js';
import type { Expression, ExpressionOf, Lambda, Variable } from '../core/expression.js';
import type { Clause, Filter } from '../core/filter.js';
import { FilterAutomaton } from '../core/filter-automaton.js';
import { Builder } from './builder.js';
import type { Invocation } from './builtins/builtin.js';
import { BUILTINS } from './builtins/index.js';
import { holds } from './compare.js';
import { requireType } from './conformance.js';
import { fill } from './context.js';
import { calculate, formatNumber, parseNumber } from './decimal.js';
import type { Hedge } from './hedge.js';
import type { Host } from './host.js';
import { Element, HOLE_NODE } from './nodes.js';
import { selectChildren, selectDescendants, selectValues } from './paths.js';
import { type Outline, outlineOf } from './search/outline.js';
import { Search, type TagBinder } from './search/search.js';
import { type Machine, Transducer } from './transducer.js';
import { booleanHedge, type Frame, textOf, type Value, valueAt } from './values.js';

/** Automata depend only on the program, so all its runs share them. */
export class Automata {
  readonly run = new FilterAutomaton('run');
  readonly stream = new FilterAutomaton('stream');
  readonly searches = new Map<Filter, Search>();
  readonly outlines = new Map<Clause, Outline>();
}

/** What is to follow a call: a value, or the rest of a sequence. On the engine's stack, each collection would scan it. */
type Pending = Hedge | { readonly sequence: Expression; readonly from: number; readonly frame: Frame };

const MAX_PENDING = 2_000_000;

function tooDeep({ routine, span }: ExpressionOf<'call'>): PleachError {
  const cure = 'a call that is the last thing a function does takes no stack';
  return undecided(placeOf(span), `the calls of \`${routine.name}\` nest past the limit of the stack`, cure);
}

export class Interpreter implements Machine {
  readonly automaton: FilterAutomaton;
  /** The latest call, for the message if the stack runs out. */
  private lastCall: ExpressionOf<'call'> | undefined = undefined;

  constructor(
    private readonly automata: Automata,
    private readonly host: Host,
  ) {
    this.automaton = automata.run;
  }

  /** Runs `work`, and turns the engine's own limits into errors with a place. */
  guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const overflow = error instanceof Error && /call stack|too much recursion/i.test(error.message);
      if (!overflow || !this.lastCall) throw error;
      throw Object.assign(tooDeep(this.lastCall), { cause: error });
    }
  }

  evaluate(expression: Expression, frame: Frame): Hedge {
    if (expression.kind === 'variable') return valueAt(frame, expression.variable.slot);
    const out = new Builder();
    this.emit(expression, frame, out);
    return out.value();
  }

  private evaluateAll(expressions: readonly Expression[], frame: Frame): Hedge[] {
    const values: Hedge[] = [];
    for (const expression of expressions) values.push(this.evaluate(expression, frame));
    return values;
  }

  private text(expression: Expression, frame: Frame): string {
    return expression.kind === 'text' ? expression.value : textOf(this.evaluate(expression, frame));
  }

  private emit(first: Expression, initial: Frame, out: Builder): void {
    let expression: Expression | undefined = first;
    let frame = initial;
    let pending: Pending[] | undefined;
    let from = 0;
    for (;;) {
      if (!expression) {
        const next = pending?.pop();
        if (!next) return;
        if ('sequence' in next) ({ sequence: expression, from, frame } = next);
        else out.append(next);
        continue;
      }
      const current: Expression = expression;
      expression = undefined;
      switch (current.kind) {
        case 'sequence': {
          const members: readonly Expression[] = current.members;
          for (; from < members.length - 1 && members[from].kind !== 'call'; from++)
            this.emit(members[from], frame, out);
          expression = members[from];
          if (from < members.length - 1) {
            pending ??= [];
            if (pending.push({ sequence: current, from: from + 1, frame }) > MAX_PENDING)
              throw tooDeep(expression as ExpressionOf<'call'>);
          }
          from = 0;
          break;
        }
        case 'let':
          frame[current.variable.slot] = this.evaluate(current.value, frame);
          expression = current.body;
          break;
        case 'if':
          expression = this.text(current.condition, frame) === 'true' ? current.consequent : current.alternative;
          break;
        case 'call': {
          const args = this.evaluateAll(current.arguments, frame);
          this.lastCall = current;
          if (isMemoryLow()) throw outOfMemory(placeOf(current.span));
          expression = current.routine.body;
          frame = args;
          if (!expression) out.append(this.host.call(current.routine, args, current.span));
          break;
        }
        case 'filter': {
          const tail = new Transducer(this).applyInTail(
            current.filter,
            this.evaluate(current.input, frame),
            frame,
            out,
          );
          if (!tail) break;
          ({ body: expression, frame } = tail);
          if (tail.trailer.length === 0) break;
          pending ??= [];
          pending.push(tail.trailer);
          break;
        }
        default:
          this.emitValue(current, frame, out);
      }
    }
  }

  /** The expressions that have no part in tail position. */
  private emitValue(expression: Expression, frame: Frame, out: Builder): void {
    switch (expression.kind) {
      case 'text':
        out.addText(expression.value);
        break;
      case 'hole':
        out.add(HOLE_NODE);
        break;
      case 'variable':
        out.append(valueAt(frame, expression.variable.slot));
        break;
      case 'element': {
        const inner = new Builder();
        this.emit(expression.content, frame, inner);
        out.add(Element.make(expression.label.name, expression.label.prefix, inner.attributes, inner.content()));
        break;
      }
      case 'attribute':
        out.addAttribute({ ...expression.label, value: this.text(expression.content, frame) });
        break;
      case 'attributes':
        for (const node of this.evaluate(expression.of, frame).toArray()) {
          if (node.kind === 'attributes' || node.kind === 'element')
            out.addAttributes(node.kind === 'element' ? node.attributes : node.list);
        }
        break;
      case 'builtin':
        BUILTINS[expression.name](this.invocation(expression, frame), out);
        break;
      case 'fill':
        out.append(fill(valueAt(frame, expression.context.slot), this.evaluateAll(expression.arguments, frame)));
        break;
      case 'for':
        this.loop(expression, frame, out);
        break;
      case 'children':
        selectChildren(this.evaluate(expression.of, frame), expression.names, out);
        break;
      case 'descendants':
        selectDescendants(this.evaluate(expression.of, frame), expression.names, out);
        break;
      case 'value':
        selectValues(this.evaluate(expression.of, frame), expression.name, out);
        break;
      case 'compare':
        out.append(
          booleanHedge(
            holds(expression, this.evaluate(expression.left, frame), this.evaluate(expression.right, frame)),
          ),
        );
        break;
      case 'arithmetic': {
        const [a, b] = [
          parseNumber(this.text(expression.left, frame)),
          parseNumber(this.text(expression.right, frame)),
        ];
        const result = a && b && calculate(expression.operator, a, b);
        if (!result) throw fault(placeOf(expression.span), 'division by zero');
        out.addText(formatNumber(result));
        break;
      }
      case 'validate':
        out.append(requireType(this.evaluate(expression.value, frame), expression.type, expression.span, 'the value'));
        break;
      case 'read':
        out.append(this.host.read(this.text(expression.value, frame), expression.type, expression.span));
        break;
    }
  }

  private invocation(site: ExpressionOf<'builtin'>, frame: Frame): Invocation {
    const args = site.arguments;
    return {
      site,
      host: this.host,
      variable: ({ slot }) => valueAt(frame, slot),
      value: (index) => this.evaluate(args[index] as Expression, frame),
      text: (index) => this.text(args[index] as Expression, frame),
      apply: (index, ...values) => {
        const argument = args[index] as Expression | Lambda;
        if (argument.kind !== 'lambda') return this.evaluate(argument, frame);
        const { parameters, body } = argument;
        for (let i = 0; i < parameters.length; i++) frame[parameters[i].variable.slot] = values[i];
        return this.evaluate(body, frame);
      },
      fail(message, ...notes) {
        throw fault(placeOf(site.span), message, ...notes);
      },
    };
  }

  private readonly bindTag: TagBinder = (filter, element, frame) =>
    void new Transducer(this).filterAttributes(filter, element, frame);

  solutions(pattern: Filter, hedge: Hedge, longest: boolean): Iterable<ReadonlyMap<Variable, Value>> {
    return cached(this.automata.searches, pattern, () => new Search(pattern, this.bindTag, longest)).solutions(hedge);
  }

  private loop({ pattern, input, where, body, span }: ExpressionOf<'for'>, frame: Frame, out: Builder): void {
    for (const bindings of this.solutions(pattern, this.evaluate(input, frame), false)) {
      if (isMemoryLow()) throw outOfMemory(placeOf(span));
      for (const [{ slot }, value] of bindings) frame[slot] = value;
      if (!where || this.text(where, frame) === 'true') this.emit(body, frame, out);
    }
  }

  bindFirst(clause: Clause, hedge: Hedge, frame: Frame): void {
    const { pattern, parts } = cached(this.automata.outlines, clause, () => outlineOf(clause.pattern, clause.span));
    const [bindings = []] = this.solutions(pattern, hedge, true);
    for (const [variable, value] of bindings) {
      const part = parts.get(variable);
      if (part) new Transducer(this).apply(part, value as Hedge, frame);
      else if (variable.slot >= 0) frame[variable.slot] = value;
    }
  }
}
