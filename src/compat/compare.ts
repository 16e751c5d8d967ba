/**
 * Is every document of one schema a document of another?
 *
 * The survey lists the places that may break, and alone proves that none does if the new schema has one type for each
 * child. Otherwise a simulation tries to, and then the exact inclusion test decides. Each break comes with
 * a document that the validator has accepted under the old schema and rejected under the new.
 */
import { subtract } from '../automata/boolean.js';
import type { ElementType, Type } from '../automata/type.js';
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { type Diagnostic, type Place, PleachError, placeOf, wholeFile } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import { findMismatch, printPath } from '../check/print/mismatch.js';
import type { Schema } from '../schema/schema.js';
import { readDocument } from '../validate/validator.js';
import { encodeUtf8 } from '../xml/utf8.js';
import { type Example, exampleOf } from './example.js';
import { describeRemovals, type Removal, type Speller, spellerFor } from './finding.js';
import { type Suspicion, suspicionsOf } from './identity.js';
import { rootsNamed } from './roots.js';
import { simulates } from './simulation.js';
import { Survey } from './survey.js';
import { asWritten } from './written.js';

/** One change, or one open question, with the paths of the elements that it concerns. */
export interface Difference {
  readonly message: string;
  readonly paths: readonly string[];
  /** The declaration in the new schema or, if there is none, in the old. */
  readonly place: Place;
}

export interface Break extends Difference {
  /** A document of the old schema that has this fault, at the first path. */
  readonly counterexample: string;
}

export interface Comparison {
  /** The plainest of the breaks' documents. */
  readonly counterexample: string | undefined;
  readonly breaks: readonly Break[];
  readonly doubts: readonly Difference[];
}

/** How many places of one change are tried for a document. */
const ATTEMPTS = 5;

export function compareSchemas(old: Schema, next: Schema, root: string | undefined, limits: Limits): Comparison {
  return new Judge(old, next, root, limits).comparison();
}

/** What became of a claim that some documents break: one that does, that there is none, or why it is unknown. */
type Trial = { readonly example: Example; readonly text: string; readonly error: Diagnostic } | 'empty' | Open;
interface Open {
  readonly example?: Example;
  readonly obstacle?: string;
}

type Found = Break & { readonly removal?: Removal };

/**
 * Validators agree on names, less so on the edges of datatypes, and some that are handed a DTD neither normalise
 * values nor read a DOCTYPE. So evidence is ranked in that order, and then by length.
 */
function plainest(breaks: readonly Found[]): string | undefined {
  const rank = ({ removal, counterexample }: Found): number =>
    /<!|=" |="[^"]* "/.test(counterexample) ? 2 : removal ? 0 : 1;
  const [best] = breaks.toSorted((a, b) => rank(a) - rank(b) || a.counterexample.length - b.counterexample.length);
  return best?.counterexample;
}

function mergeRemovals(breaks: readonly Found[]): Break[] {
  const groups = new Map<string | Found, Found[]>();
  for (const found of breaks) {
    cached(groups, found.removal ? `${found.removal.kind} ${found.paths}` : found, () => []).push(found);
  }
  return Array.from(groups.values(), (group) => {
    const [{ removal, ...first }] = group;
    const shown = group.flatMap((found) => found.removal?.shown ?? []).sort();
    return removal ? { ...first, message: describeRemovals(removal.kind, shown) } : first;
  });
}

class Judge {
  private readonly breaks: Found[] = [];
  private readonly doubts: Difference[] = [];
  private readonly spell: Speller;
  private readonly written: readonly [Type, Type];

  constructor(
    private readonly old: Schema,
    private readonly next: Schema,
    root: string | undefined,
    private readonly limits: Limits,
  ) {
    // Two DTDs are compared as XML 1.0 sees them, prefixes and xmlns attributes included.
    const [from, to] = old.qualified && next.qualified ? [old.qualified, next.qualified] : [old, next];
    this.spell = spellerFor([old, next]);
    // A parser applies a DTD's normalisation before a validator of another language sees the document.
    const normalized = old.language === 'dtd' && next.language !== 'dtd';
    this.written = [asWritten(rootsNamed(from, root), { normalized, withoutHints: true }), asWritten(to.root)];
  }

  comparison(): Comparison {
    const survey = new Survey(...this.written, this.spell, this.limits.states);
    const claims = survey.sites.map(({ pair, finding: { message, removal, question, evidence } }) => ({
      pair,
      message,
      removal,
      question: question ?? `a valid document has this fault: ${message}`,
      documents: () => [survey.documentsWith(pair, evidence())],
    }));
    this.tryAll(claims, survey, false);
    for (const { pair, question } of survey.abandoned) {
      this.doubts.push({ message: question, paths: [survey.pathOf(pair)], place: this.placeOf(pair.rivals[0]) });
    }
    const isSettled = survey.conclusive && claims.length === 0;
    if (!isSettled && this.breaks.length + this.doubts.length === 0) this.decide(survey);
    this.tryAll(suspicionsOf(survey, this.spell), survey, true);
    return { counterexample: plainest(this.breaks), breaks: mergeRemovals(this.breaks), doubts: this.doubts };
  }

  /** A suspicion stays open even if no document of the kinds that were tried exists. */
  private tryAll(claims: readonly Suspicion[], survey: Survey, areSuspicions: boolean): void {
    const groups = new Map<string, Suspicion[]>();
    for (const claim of claims) cached(groups, claim.message, () => []).push(claim);
    for (const [message, group] of groups) {
      const difference = (first: Suspicion, message: string): Difference => ({
        message,
        paths: [...new Set([first, ...group].map(({ pair }) => survey.pathOf(pair)))],
        place: this.placeOf(first.pair.rivals[0] ?? first.pair.old),
      });
      let doubt = areSuspicions ? difference(group[0], group[0].question) : undefined;
      let attempts = 0;
      for (const claim of group) {
        const trial = this.trial(claim.documents);
        if (trial === 'empty' && !areSuspicions) continue;
        if (trial !== 'empty' && 'text' in trial) {
          this.breaks.push({ ...difference(claim, message), counterexample: trial.text, removal: claim.removal });
          doubt = undefined;
          break;
        }
        if (trial !== 'empty') doubt ??= difference(claim, withObstacle(claim.question, trial));
        if (++attempts === ATTEMPTS) break;
      }
      if (doubt) this.doubts.push(doubt);
    }
  }

  /** The exact test. What it finds, the survey could not: a child whose type depends on its place or its siblings. */
  private decide({ pairs }: Survey): void {
    const trial = this.trial(() => (simulates(pairs, ...this.written) ? [] : [subtract(...this.written)]));
    if (trial === 'empty') return;
    const vocabulary = { prefixes: this.old.prefixes };
    const mismatch = trial.example && findMismatch([trial.example.sample], this.written[1], vocabulary);
    const trail = mismatch?.path ?? [];
    const where = { paths: [printPath(trail, vocabulary) || '/'], place: this.placeOf(trail.at(-1)?.type) };
    if ('text' in trial) {
      this.breaks.push({ ...where, message: mismatch?.problem ?? trial.error.message, counterexample: trial.text });
    } else this.doubts.push({ ...where, message: withObstacle('it always fits the new schema', trial) });
  }

  private trial(documents: () => readonly Type[]): Trial {
    try {
      return withBudget(this.limits.states, () => {
        let outcome: Trial = 'empty';
        for (const type of documents()) {
          const example = exampleOf(type, this.old);
          if (!example) continue;
          const { text } = example;
          const refusal = text === undefined ? undefined : this.firstError(text, this.old);
          const error = text === undefined || refusal ? undefined : this.firstError(text, this.next);
          if (text !== undefined && error) return { example, text, error };
          outcome = {
            example,
            obstacle: refusal && `the document that would show it is not valid: ${refusal.message}`,
          };
        }
        return outcome;
      });
    } catch (error) {
      if (error instanceof BudgetExceeded) return { obstacle: error.message };
      throw error;
    }
  }

  private firstError(text: string, schema: Schema): Diagnostic | undefined {
    try {
      const reader = readDocument('example', (schema.qualified ?? schema).root, { limits: this.limits, discard: true });
      reader.push(encodeUtf8(text));
      reader.end();
      return undefined;
    } catch (error) {
      if (error instanceof PleachError) return error.diagnostics[0];
      throw error;
    }
  }

  private placeOf(type: ElementType | undefined): Place {
    const span = type?.declaration?.span;
    return span ? placeOf(span) : wholeFile(this.next.file);
  }
}

const withObstacle = (question: string, { obstacle }: Open): string =>
  obstacle ? `${question} (${obstacle})` : question;
