/**
 * Replaces each instance of a prototype by a copy of its body. A part of a body that is the same in every instance is
 * copied only once, so that the instances share its meshes.
 */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import { LIMITS, type ModelBuilder } from '../../../model/model-builder.ts';
import { checkFields } from './fields.ts';
import { type Body, type Definition, type Field, type Route, socketOf, type VrmlNode } from './tree.ts';

/** This is the file's own body, or one instance of a prototype. */
interface Context {
  readonly instance: VrmlNode | null;
  readonly definition: Definition | null;
  readonly copies: Map<VrmlNode, VrmlNode>;
}

/** Expanding may take this many steps, each of which is a node, a field or a route. */
const MAX_STEPS = 16 * LIMITS.nodes;

class Expansion {
  readonly routes: Route[] = [];
  readonly #builder: ModelBuilder;
  readonly #shared = new Map<VrmlNode, VrmlNode>();
  readonly #varying = new Map<VrmlNode, boolean>();
  #steps = 0;

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  #step(count: number): void {
    this.#steps += count;
    if (this.#steps > MAX_STEPS) throw this.#builder.tooLarge('has too many nodes once its prototypes are expanded');
  }

  /** Returns whether each instance needs its own copy of a node in the prototype's body. */
  #varies(node: VrmlNode, depth: number): boolean {
    this.#builder.checkNesting(depth);
    const varies =
      this.#varying.get(node) ??
      (node.routed ||
        [...node.fields.values()].some(
          ({ is, nodes }) => is || nodes?.some((inner) => this.#varies(inner, depth + 1)),
        ));
    this.#varying.set(node, Boolean(varies));
    return Boolean(varies);
  }

  #field(field: Field, context: Context, depth: number): Field {
    this.#step(1 + (field.nodes?.length ?? 0));
    return field.nodes ? { ...field, nodes: field.nodes.map((node) => this.#node(node, context, depth + 1)) } : field;
  }

  /** Connects a field that says `IS` to the instance. Returns its value, or null if it only passes events. */
  #connect(node: VrmlNode, name: string, is: string, context: Context, depth: number): Field | null {
    const { instance, definition } = context;
    const declaration = definition?.declarations.get(is);
    if (!instance || !declaration) {
      this.#builder.warnDamaged(node, `IS names ${is.slice(0, 80)}, which no prototype around it declares.`);
      return null;
    }
    const { access, value } = declaration;
    if (instance.routed && access !== 'field') {
      const [outer, inner] = [socketOf(instance, is), socketOf(node, name)];
      if (access !== 'eventOut') this.routes.push({ from: outer, to: inner, at: null });
      if (access !== 'eventIn') this.routes.push({ from: inner, to: outer, at: null });
      node.routed = true;
    }
    if (access.startsWith('event')) return null;
    return instance.fields.get(is) ?? this.#field(value, context, depth);
  }

  #node(written: VrmlNode, context: Context, depth: number): VrmlNode {
    const copies = context.instance && !this.#varies(written, depth) ? this.#shared : context.copies;
    const known = copies.get(written);
    if (known) return known;
    this.#builder.checkNesting(depth);
    this.#step(context.instance ? 8 : 0);
    // Warnings name the file that is being read, so a node from another file takes the position of its instance.
    const { line, column }: SourcePosition = (written.file !== this.#builder.file && context.instance) || written;
    const node: VrmlNode = { ...written, line, column, fields: new Map() };
    for (const [name, field] of written.fields) {
      this.#step(field.is ? 1 : 0);
      const value = field.is ? this.#connect(node, name, field.is, context, depth) : this.#field(field, context, depth);
      if (value) node.fields.set(name, value);
    }
    const definition = node.prototype?.definition;
    if (definition) this.#instantiate(node, definition, depth);
    else checkFields(node, this.#builder);
    copies.set(written, node);
    return node;
  }

  /** Only the first node of a prototype's body is drawn. The others can still send it events. */
  #instantiate(instance: VrmlNode, definition: Definition, depth: number): void {
    for (const name of instance.fields.keys()) {
      if (definition.declarations.has(name)) continue;
      this.#builder.warnDamaged(instance, `The prototype ${instance.type} has no field ${name.slice(0, 80)}.`);
    }
    const [first = null] = this.body(definition.body, { instance, definition, copies: new Map() }, depth + 1);
    instance.standsFor = first?.standsFor === undefined ? first : first.standsFor;
  }

  body({ nodes, routes }: Body, context: Context, depth: number): VrmlNode[] {
    this.#step(nodes.length + routes.length);
    const copyOf = (node: VrmlNode): VrmlNode => this.#node(node, context, depth);
    const copies = nodes.map(copyOf);
    for (const { from, to, at } of routes) {
      const target = copyOf(to[0]);
      this.routes.push({ from: [copyOf(from[0]), from[1]], to: [target, to[1]], at: context.instance ? target : at });
    }
    return copies;
  }
}

/** Returns a file's nodes, with their fields checked, and the routes of the file and of every instance in it. */
export function expandPrototypes(body: Body, builder: ModelBuilder): Body {
  const expansion = new Expansion(builder);
  const nodes = expansion.body(body, { instance: null, definition: null, copies: new Map() }, 0);
  return { nodes, routes: expansion.routes };
}
