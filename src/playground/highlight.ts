/** Colours for the editors. Programs are cut up by the language's own lexer. */
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type Token, tokenize } from '../syntax/lexer.js';

const KEYWORDS = new Set(
  `import as namespace type rule fun extern output filter deep for in where let if then else validate read with
  and or not div mod`.split(/\s+/),
);

type Colour = 'keyword' | 'label' | 'attribute' | 'type' | 'string' | 'comment';
type Run = readonly [start: number, end: number, colour: Colour];

function colourOf({ kind, value }: Token, previous?: Token, next?: Token): Colour | undefined {
  if (kind === 'string' || kind === 'regex' || kind === 'number') return 'string';
  if (kind === '@' || kind === '@..' || previous?.kind === '@') return 'attribute';
  if (kind === '~' || kind === 'wildcard') return 'label';
  if (kind !== 'name') return undefined;
  if (['[', '->'].includes(next?.kind ?? '') || ['/', '//', '->'].includes(previous?.kind ?? '')) return 'label';
  if (KEYWORDS.has(value)) return 'keyword';
  return /^\p{Lu}|^xs:|\./u.test(value) ? 'type' : undefined;
}

function programRuns(text: string): Run[] {
  return tokenize(text).flatMap((token, i, tokens): Run[] => {
    const gap = tokens[i - 1]?.end ?? 0;
    const comments = Array.from(
      text.slice(gap, token.start).matchAll(/#.*/g),
      ({ index, 0: comment }): Run => [gap + index, gap + index + comment.length, 'comment'],
    );
    const colour = colourOf(token, tokens[i - 1], tokens[i + 1]);
    return colour ? [...comments, [token.start, token.end, colour]] : comments;
  });
}

/** One rough pattern serves DTDs, both syntaxes of RELAX NG, and XML Schema. */
const SCHEMA_PARTS =
  /(?<comment><!--[\s\S]*?-->|#(?![A-Z]).*)|(?<string>"[^"]*")|(?<keyword><![A-Z]+|#[A-Z]+|\b(?:element|attribute|start|namespace|default)(?= [^=]| = ))|(?<label>(?<=<\/?|<!ELEMENT |<!ATTLIST |\belement )[\w:.-]+)|(?<attribute>[\w:.-]+(?==")|(?<=\battribute )[\w:.-]+)/g;

function schemaRuns(text: string): Run[] {
  return Array.from(text.matchAll(SCHEMA_PARTS), ({ index, 0: part, groups = {} }) => [
    index,
    index + part.length,
    Object.keys(groups).find((colour) => groups[colour]) as Colour,
  ]);
}

function colouring(runsOf: (text: string) => Run[]): Extension {
  return EditorView.decorations.compute(['doc'], ({ doc }) =>
    Decoration.set(
      runsOf(doc.toString()).map(([start, end, colour]) => Decoration.mark({ class: colour }).range(start, end)),
    ),
  );
}

export const PROGRAM_COLOURS = colouring(programRuns);
export const SCHEMA_COLOURS = colouring(schemaRuns);
export const XML_COLOURS = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.tagName, class: 'label' },
    { tag: tags.attributeName, class: 'attribute' },
    { tag: [tags.attributeValue, tags.character], class: 'string' },
    { tag: [tags.comment, tags.processingInstruction, tags.documentMeta], class: 'comment' },
  ]),
);
