/** Reads the namespace declarations of a start tag. Documents repeat them a lot, so a repeat costs one comparison of bytes. */
import { collapseSpaces } from './chars.js';
import type { Dtd } from './dtd/dtd.js';
import type { Scope } from './scope.js';
import { isDeclaration, type Shape } from './shape.js';
import { declare } from './tag.js';
import { decodeValue, nextValue, valueEnd } from './text.js';
import type { Tree } from './tree.js';
import { decodeUtf8 } from './utf8.js';

/** What the declarations in a shape were when it was last met, and what came of them. */
interface Declarations {
  readonly outer: Scope;
  readonly lists: Dtd['attributes'];
  /** For each attribute up to the last declaration: if it is one, its value with the closing quote. */
  readonly values: readonly (Uint8Array | undefined)[];
  readonly scope: Scope;
}

const latest = new WeakMap<Shape, Declarations>();

function repeats({ values }: Declarations, bytes: Uint8Array, start: number): boolean {
  let offset = start;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    offset = nextValue(bytes, offset);
    if (value === undefined) offset = valueEnd(bytes, offset) + 1;
    else {
      if (bytes[offset - 1] !== value[value.length - 1]) return false;
      for (let j = 0; j < value.length; j++) if (bytes[offset++] !== value[j]) return false;
    }
  }
  return true;
}

/** `outer` with the declarations that the start tag at `start` writes. */
export function declaredScope(tree: Tree, shape: Shape, start: number, outer: Scope, lists: Dtd['attributes']): Scope {
  const { bytes, entities } = tree;
  const known = latest.get(shape);
  if (known?.outer === outer && known.lists === lists && repeats(known, bytes, start)) return known.scope;
  const list = lists.get(shape.element.name);
  const names = shape.attributeNames();
  let scope = outer;
  let end = start;
  const values = names.slice(0, names.findLastIndex(isDeclaration) + 1).map((name) => {
    const valueStart = nextValue(bytes, end + 1);
    end = valueEnd(bytes, valueStart);
    if (!isDeclaration(name)) return undefined;
    const uri = decodeValue(decodeUtf8(bytes, valueStart, end), entities);
    scope = declare(scope, name, (list?.get(name)?.type ?? 'CDATA') === 'CDATA' ? uri : collapseSpaces(uri));
    return bytes.slice(valueStart, end + 1);
  });
  // A reference may mean something else in the next document.
  if (shape.id >= 0 && !values.some((value) => value?.includes(38))) latest.set(shape, { outer, lists, values, scope });
  return scope;
}
