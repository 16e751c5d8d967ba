/** Random programs that parse, as lists of tokens, and a way to compare trees. */
import fc from 'fast-check';

/** Between two tokens: no space may stand here, or no line break. */
const TOUCH = '<touch>';
const INLINE = '<inline>';

type Phrase = fc.Arbitrary<string[]>;

const word = (...choices: string[]): Phrase => fc.constantFrom(...choices).map((choice) => choice.split(' '));
const all = (...parts: (string | Phrase)[]): Phrase =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? word(part) : part))).map((lists) => lists.flat());

const { shape, type, expression } = fc.letrec<Record<string, string[]>>((tie) => {
  const choice = (...forms: Phrase[]) => fc.oneof({ depthIdentifier: 'program', maxDepth: 4 }, ...forms);
  const labels = word('a', 'type', 'm:x', '~', 'm:~', '^ a', '( a | b )', '^ ( a | m:~ )');
  const leaf = word('A', 's.b-c', '( )', '"#x"', '/[/#]+/', `List ${TOUCH} < A * , B >`, `content ${TOUCH} ( A )`);
  return {
    type: choice(
      leaf,
      all('(', tie('type'), word(',', '|', '&', '\\'), tie('type'), ')', word('*', '+', '?')),
      all(labels, '[', tie('type'), ']'),
    ),
    shape: choice(
      leaf,
      all(tie('shape'), word(',', '|', '||', '&'), tie('shape')),
      all('(', tie('shape'), ')', word('*', 'as x', '+ as in')),
      all(labels, '[ @ n [', tie('shape'), '] ? , @.. rest ,', tie('shape'), ']'),
      all(labels, '-> b [', tie('shape'), ']'),
      all('(', tie('shape'), ') {', tie('expression'), '}'),
      all(`C as c ${TOUCH} (`, tie('shape'), ')'),
      all(`step ${TOUCH} (`, tie('expression'), ')'),
    ),
    expression: choice(
      word('x', 'rule', '( )', '1.5', '"\\""', '- 1', 'x / a / @ b', `x // ${TOUCH} ( a | b )`, 'a [ ]', '@.. x'),
      all('(', tie('expression'), ')', word(',', '+', '-', '*', '<', '>=', 'and', 'div'), '(', tie('expression'), ')'),
      all(word('a', 'for', '@ n'), '[', tie('expression'), ']'),
      all(`f ${INLINE} (`, word('x =>', '( A as a , x ) =>', 'x ,'), '(', tie('expression'), ') )'),
      all(word('filter', 'deep'), '(', tie('expression'), ') {', tie('shape'), '}'),
      all('for', tie('shape'), 'in x where not x {', tie('expression'), '}'),
      all('let y =', tie('expression'), 'in', tie('expression')),
      all('if x then', tie('expression'), 'else', tie('expression')),
      all('( validate (', tie('expression'), ') with', tie('type'), ')'),
    ),
  };
});

const declaration = fc.oneof(
  word('import "a.dtd" as a', 'namespace = "u"', 'namespace p = "u"', 'output { method = "html" , }'),
  all('type T < U > =', type),
  all(`rule r ${TOUCH} ( Integer as n ) =`, shape),
  all('fun f (', type, 'as x , B as y ) :', type, '=', expression),
  all('extern fun g ( ) :', type),
);

const GAPS = [' ', ' ', ' ', '   ', '\t', '\n', '\n\n\n  ', ' # one \n', '\n  # two\n\n#\n'];

/** A program with random spaces, line breaks and comments between its tokens. */
export const programs = fc
  .tuple(fc.array(declaration, { maxLength: 4 }), fc.array(fc.constantFrom(...GAPS), { minLength: 7 }))
  .map(([declarations, gaps]) =>
    declarations
      .flat()
      .map((token, index, tokens) => {
        const next = tokens[index + 1];
        if (token === TOUCH || token === INLINE) return '';
        return token + (next === TOUCH ? '' : next === INLINE ? ' ' : gaps[index % gaps.length]);
      })
      .join(''),
  );

/** A syntax tree without its places. */
export function bare(tree: unknown): unknown {
  return JSON.parse(JSON.stringify(tree, (key, value) => (/^(source|span|\w+Span)$/.test(key) ? undefined : value)));
}
