/** The ways in which a list of attributes that one record admits can fail all of several others. */
import { type Attributes, type Field, fieldOf, subtractAttributes, withField } from '../automata/attributes.js';
import { sampleAttributes } from '../automata/sample-attributes.js';
import { spend } from '../base/budget.js';
import type { Name } from '../base/names.js';
import { sampleString } from '../text/sample.js';
import { literalsOf, NO_STRING, subtractText, type TextSet, uniteText } from '../text/text-set.js';
import { type Finding, removal, type Speller, showString, showValues } from './finding.js';

const LISTED_VALUES = 6;

export function attributeFindings(
  old: Attributes,
  rivals: readonly Attributes[],
  spell: Speller,
): Finding<Attributes>[] {
  if (rivals.includes(old)) return [];
  const findings: Finding<Attributes>[] = [];
  for (const name of new Set([old, ...rivals].flatMap(({ fields }) => [...fields.keys()]))) {
    const field = fieldOf(old, name);
    const others = rivals.map((rival) => fieldOf(rival, name));
    const narrowed = (change: Partial<Field>) => (): Attributes => withField(old, name, { ...field, ...change });
    if (field.optional && others.every(({ optional }) => !optional)) {
      const message = `the attribute \`${spell(name)}\` is now required`;
      findings.push({ message, evidence: narrowed({ values: NO_STRING }) });
    }
    if (others.some(({ values }) => values === field.values)) continue;
    const allowed = uniteText(others.map(({ values }) => values));
    const lost = subtractText(field.values, allowed);
    if (!sampleString(lost)) continue;
    const shown = `\`${spell(name)}\``;
    findings.push({
      ...(allowed === NO_STRING ? removal('attribute', shown) : describeLoss(shown, field.values, lost, allowed)),
      evidence: narrowed({ values: lost, optional: false }),
    });
  }
  const isExplained =
    findings.length > 0 || (rivals.length === 1 && old.wildcards.length + rivals[0].demands.length === 0);
  return isExplained ? findings : combinations(old, rivals, spell);
}

function describeLoss(
  shown: string,
  was: TextSet,
  lost: TextSet,
  allowed: TextSet,
): Pick<Finding, 'message' | 'question'> {
  const values = literalsOf(lost.kind === 'spaced' ? lost.body : lost);
  const loss =
    values && values.length <= LISTED_VALUES
      ? `can no longer be ${values.map(showString).join(' or ')}`
      : `must now be ${showValues(allowed)}, which the value ${showString(sampleString(lost)?.text ?? '')} is not`;
  return {
    message: `the attribute ${shown} ${loss}`,
    question: `every ${showValues(was)} in the attribute ${shown} is ${showValues(allowed)}`,
  };
}

/** What no single name explains: wildcards, and attributes that depend on each other. */
function combinations(old: Attributes, rivals: readonly Attributes[], spell: Speller): Finding<Attributes>[] {
  let rest = [old];
  for (const rival of rivals) {
    rest = [...new Set(rest.flatMap((record) => subtractAttributes(record, rival)))].filter(sampleAttributes);
    spend(rest.length);
  }
  const namesIn = (record: Attributes): Name[] => (sampleAttributes(record) ?? []).map(({ name }) => name);
  const [smallest] = rest.sort((a, b) => namesIn(a).length - namesIn(b).length);
  if (!smallest) return [];
  const names = namesIn(smallest);
  const stray = names.find((name) => !old.fields.has(name));
  const list = names.map((name) => `\`${spell(name)}\``).join(', ');
  const message = stray
    ? `fewer attributes are allowed by wildcard: \`${spell(stray)}\` no longer is`
    : names.length === 0
      ? 'an attribute is now required'
      : `this combination of attributes is no longer allowed: ${list}`;
  return [{ message, evidence: () => smallest }];
}
