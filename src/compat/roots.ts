import { isInhabited } from '../automata/emptiness.js';
import { expand } from '../automata/expansion.js';
import { alphabetOf, itemsWithin } from '../automata/traverse.js';
import { altOf, type Type } from '../automata/type.js';
import { undecided, wholeFile } from '../base/diagnostic.js';
import { nearest } from '../base/nearest.js';
import type { Schema } from '../schema/schema.js';
import { spellerFor } from './finding.js';

const LISTED = 8;

/** The documents of a schema, or those whose root has this name, with or without its prefix. */
export function rootsNamed(schema: Schema, name: string | undefined): Type {
  if (name === undefined) return schema.root;
  const spell = spellerFor([schema]);
  const roots = expand(schema.root).edges.flatMap(({ item }) =>
    item.kind === 'element' && item.names.finite ? [{ item, names: [...item.names.names].map(spell) }] : [],
  );
  const isMeant = (own: string): boolean => own === name || own.endsWith(`:${name}`);
  const exact = roots.filter(({ names }) => names.includes(name));
  const found = exact.length > 0 ? exact : roots.filter(({ names }) => names.some(isMeant));
  if (found.length > 0) return altOf(found.map(({ item }) => item));
  const known = [...new Set(roots.flatMap(({ names }) => names))].sort();
  const near = nearest(name, known);
  const listed = known.slice(0, LISTED).join(', ') + (known.length > LISTED ? ', …' : '');
  const hint = near ? `did you mean \`${near}\`?` : `its roots are: ${listed}`;
  throw undecided(wholeFile(schema.file), `no document of this schema has the root \`${name}\``, hint);
}

/** A DTD lets any element be the root, but most likely means the one that no other holds and that holds the most. */
export function likelyRoot(schema: Schema): Type {
  if (schema.language !== 'dtd') return schema.root;
  const elements = alphabetOf(schema.root).filter((item) => item.kind === 'element');
  const isOpen = (content: Type): boolean => alphabetOf(content).length > elements.length;
  const held = new Set(
    elements.flatMap((parent) =>
      isOpen(parent.content) ? [] : alphabetOf(parent.content).filter((item) => item !== parent),
    ),
  );
  const tops = elements.filter((item) => !held.has(item) && isInhabited(item));
  const reach = (item: Type): number => itemsWithin(item).length;
  return tops.sort((a, b) => reach(b) - reach(a))[0] ?? schema.root;
}
