import type { Body, Prototype, VrmlNode } from './tree.ts';

/**
 * Holds what the parser knows within a file or a prototype. A `DEF` name is seen only in its own scope, whereas a
 * prototype is also seen in the scopes inside that one.
 */
export class Scope {
  readonly body: Body = { nodes: [], routes: [] };
  readonly names = new Map<string, VrmlNode>();
  readonly prototypes = new Map<string, Prototype>();
  readonly depth: number;
  readonly #outer: Scope | null;

  constructor(outer: Scope | null) {
    this.#outer = outer;
    this.depth = outer ? outer.depth + 1 : 0;
  }

  prototypeNamed(name: string): Prototype | null {
    return this.prototypes.get(name) ?? this.#outer?.prototypeNamed(name) ?? null;
  }
}
