/** Loads a RELAX NG schema. All of it is parsed, simplified and checked at once; types are made on demand. */
import { altOf, deferred, type Type } from '../../automata/type.js';
import type { Span } from '../../base/diagnostic.js';
import type { Limits } from '../../base/limits.js';
import { cached } from '../../base/memo.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import type { SchemaFiles } from '../files.js';
import { SchemaNode } from '../node.js';
import type { Schema } from '../schema.js';
import { parseCompactSyntax } from './compact-syntax.js';
import { type ElementPattern, HAS } from './pattern.js';
import { Restrictions } from './restrictions.js';
import { simplify } from './simplify.js';
import { broken, type ParseContext, type Syntax } from './syntax.js';
import { Translation } from './types.js';
import { parseXmlSyntax } from './xml-syntax.js';

function nestingGuard({ nesting }: Limits): ParseContext['nested'] {
  let depth = 0;
  return (span, work) => {
    if (++depth > nesting) throw broken(span, `patterns nest deeper than the limit of ${nesting} (--max-nesting)`);
    const result = work();
    depth--;
    return result;
  };
}

function parseAll(file: string, files: SchemaFiles): Syntax {
  const nested = nestingGuard(files.limits);
  const open = new Set<string>();
  let left = files.limits.expansion;

  const parse = (location: string, ns: string): Syntax => {
    const content = files.content(location);
    const context = { ns, nested, external };
    left -= content.length;
    open.add(location);
    const syntax = files.isXml(location)
      ? parseXmlSyntax(SchemaNode.rootOf(files.read(location, '')), context)
      : parseCompactSyntax(decodeSource(location, content), context);
    open.delete(location);
    return syntax;
  };

  const external = (href: string, base: string, ns: string, span: Span): Syntax => {
    if (href.includes('#')) throw broken(span, `the reference "${href}" cannot have a fragment`);
    const location = files.resolve(href, base);
    if (location === undefined) throw broken(span, `cannot find "${href}"`, files.whyMissing(href, base));
    if (open.has(location)) throw broken(span, `"${href}" includes itself`);
    if (left < 0)
      throw broken(span, `includes add more than the limit of ${files.limits.expansion} bytes (--max-expansion)`);
    return nested(span, () => parse(location, ns));
  };

  return parse(file, '');
}

export function loadRelaxNg(file: string, files: SchemaFiles): Schema {
  const { start, named, prefixes } = simplify(parseAll(file, files), nestingGuard(files.limits));
  const restrictions = new Restrictions();
  restrictions.checkStart(start);

  const elements = new Map<string, ElementPattern[]>();
  for (const pattern of restrictions.elements) {
    for (const { uri, local } of pattern.names.finite ? pattern.names.names : []) {
      const prefix = prefixes.get(uri);
      cached(elements, prefix ? `${prefix}:${local}` : local, () => []).push(pattern);
    }
  }
  // A pattern of attributes is no type.
  const patterns = new Map([...named].filter(([, { has }]) => !(has & HAS.attribute)));

  const { typeOf } = new Translation(files.limits.states);
  const types = new Map<string, Type | undefined>();
  const define = (name: string): Type | undefined => {
    const pattern = patterns.get(name);
    if (pattern) {
      restrictions.check(pattern);
      return pattern.kind === 'ref' ? typeOf(pattern) : deferred(() => typeOf(pattern), name, pattern.span);
    }
    const all = elements.get(name);
    return all && deferred(() => altOf(all.map(typeOf)), name, all[0].span);
  };

  return {
    file,
    language: 'rng',
    root: typeOf(start),
    prefixes,
    lookup: (name) => cached(types, name, () => define(name)),
    names: () => [...new Set([...patterns.keys(), ...elements.keys()])],
  };
}
