/**
 * A start tag less its values: the element's name and its attributes' names in order. Real documents have few
 * shapes, so all work on names is done once for each, and the scanner need only find which one it is looking at.
 *
 * Shapes form a trie, shared by all documents. It is bounded: a shape that does not fit is made anew each time.
 */
import type { Tag } from './tag.js';

/** The bounds of the trie, in shapes, in UTF-16 units of a name, and in attributes. */
export const MAX_SHAPES = 1 << 15;
export const MAX_SHAPE_NAME = 64;
export const MAX_SHAPE_ATTRIBUTES = 64;

export const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:');

export class Shape {
  /** The shape of the bare element name. */
  readonly element: Shape;
  readonly attributes: number;
  /** Whether an attribute declares a namespace. */
  readonly declares: boolean;
  /** What this shape meant where it was last met. */
  lastTag: Tag | undefined = undefined;
  private longer: Map<string, Shape> | undefined = undefined;

  constructor(
    /** The index in `shapes.all`, or -1. */
    readonly id: number,
    readonly shorter: Shape | undefined,
    /** The last name, as written. */
    readonly name: string,
  ) {
    this.attributes = shorter ? shorter.attributes + 1 : -1;
    this.element = shorter && this.attributes > 0 ? shorter.element : this;
    this.declares = this.attributes > 0 && (shorter?.declares === true || isDeclaration(name));
  }

  /** Undefined unless the name has been met here before, and so is known to be well formed. */
  known(name: string): Shape | undefined {
    return this.longer?.get(name);
  }

  extend(name: string): Shape {
    const fits = this.id >= 0 && name.length <= MAX_SHAPE_NAME && this.attributes < MAX_SHAPE_ATTRIBUTES;
    if (!fits || shapes.all.length === MAX_SHAPES) return new Shape(-1, this, name);
    const shape = new Shape(shapes.all.length, this, name);
    shapes.all.push(shape);
    this.longer ??= new Map();
    this.longer.set(name, shape);
    return shape;
  }

  attributeNames(): string[] {
    const names: string[] = [];
    for (let shape: Shape = this; shape.shorter && shape.attributes > 0; shape = shape.shorter) names.push(shape.name);
    return names.reverse();
  }
}

/** `all[0]` is the root of the trie. */
export const shapes = { all: [new Shape(0, undefined, '')] };

/** Starts a new trie if one document has filled it, so that the next does not pay. */
export function makeRoomForShapes(): void {
  if (shapes.all.length === MAX_SHAPES) shapes.all = [new Shape(0, undefined, '')];
}
