import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Side } from './json-schema.js';
import { ANYTHING, isObject, type Member, type ObjectKeys, type Union } from './named-keys.js';

// Reads the named keys from arktype's own nodes, because its JSON Schema leaves out classes,
// `undefined` and `narrow`. Its `onDeepUndeclaredKey('delete')` is not enough either: the result
// keeps a model's `toJSON`, and arktype 2 throws for overlapping unions and for recursive types.

export interface ArkNode {
  readonly kind: string;
  /** The type as it is written, such as `'string'`. */
  readonly expression: string;
  readonly children: readonly ArkNode[];
  readonly inner: Inner;
  /** What an alias stands for. */
  readonly resolution?: ArkNode;
  allows(value: unknown): boolean;
}

interface Inner {
  readonly in?: ArkNode;
  readonly morphs?: readonly object[];
  readonly declaredOut?: ArkNode;
  readonly proto?: ArkNode;
  readonly structure?: { readonly inner: Structure };
}

interface Structure {
  readonly required?: readonly Property[];
  readonly optional?: readonly Property[];
  readonly index?: readonly { readonly signature: ArkNode; readonly value: ArkNode }[];
  readonly sequence?: { readonly inner: Sequence };
  readonly undeclared?: string;
}

interface Property extends ArkNode {
  readonly key: string | symbol;
  readonly value: ArkNode;
}

interface Sequence {
  readonly prefix?: readonly ArkNode[];
  readonly defaultables?: readonly (readonly [ArkNode, unknown])[];
  readonly optionals?: readonly ArkNode[];
  readonly variadic?: ArkNode;
  readonly postfix?: readonly ArkNode[];
}

export function arkNodeOf(schema: StandardSchemaV1): ArkNode | undefined {
  const { internal } = schema as { internal?: object };
  return schema['~standard'].vendor === 'arktype' && isNode(internal) ? internal : undefined;
}

export function containsMorph(root: ArkNode): boolean {
  const nodes = new Set([root]);
  for (const { kind, children, resolution } of nodes) {
    if (kind === 'morph') return true;
    for (const child of resolution ? [resolution] : children) nodes.add(child);
  }
  return false;
}

export function arkUnionOf(root: ArkNode, side: Side): Union {
  return new Reader(side).union(root);
}

class Reader {
  readonly #side: Side;
  readonly #unions = new Map<ArkNode, Union>();

  constructor(side: Side) {
    this.#side = side;
  }

  union(node: ArkNode): Union {
    const union = this.#unions.get(node) ?? this.#read(node);
    this.#unions.set(node, union);
    return union;
  }

  #read(node: ArkNode): Union {
    if (this.#side === 'output' && isBareObject(node)) return withoutKeys(node);
    switch (node.kind) {
      case 'alias':
        return node.resolution ? this.union(node.resolution) : [];
      case 'union':
        return node.children.flatMap((it) => this.union(it));
      case 'morph':
        return this.#morph(node.inner);
      case 'intersection':
        return [this.#intersection(node)];
      case 'domain':
      case 'proto':
      case 'unit':
        return [{ accepts: (value) => node.allows(value), isClass: node.kind === 'proto' }];
      default:
        // No value matches an unknown kind of node, so the value is refused.
        return [];
    }
  }

  /**
   * The types before a morph's first function describe its input. The types after its last function
   * describe its output.
   */
  #morph({ in: first, morphs = [], declaredOut }: Inner): Union {
    const steps = first ? [first, ...morphs] : [...morphs];
    if (this.#side === 'output') steps.reverse();
    const end = steps.findIndex((it) => !isNode(it));
    const types = (steps.slice(0, end === -1 ? undefined : end) as ArkNode[]).filter(
      (it) => it.kind !== 'intersection' || it.children.some(({ kind }) => kind !== 'predicate'),
    );
    if (types.length > 0) return types.flatMap((it) => this.union(it));
    return this.#side === 'output' && declaredOut ? this.union(declaredOut) : ANYTHING;
  }

  #intersection(node: ArkNode): Member {
    const { proto, structure } = node.inner;
    const isClass = proto !== undefined;
    if (!structure) return { accepts: (value) => node.allows(value), isClass };

    const { sequence, undeclared } = structure.inner;
    const rules = node.children.filter(({ kind }) => kind !== 'structure' && kind !== 'predicate');
    const accepts = (value: unknown): boolean => rules.every((it) => it.allows(value));
    // A copy would not be an instance any more.
    if (this.#side === 'input' && isClass && !sequence) {
      return { accepts: (value) => node.allows(value), isClass };
    }

    // If the node contains a morph, its predicates test the input and do not apply to the output.
    const predicates =
      this.#side === 'output' && containsMorph(node)
        ? []
        : node.children.filter(({ kind }) => kind === 'predicate');
    const keys = this.#keys(structure.inner);
    const isStrict = undeclared === 'reject' && !sequence;
    // Arktype must still see the keys that it is to reject.
    const keepsOthers = isStrict && this.#side === 'input';
    return {
      accepts,
      confirms: (value) =>
        (!isStrict || Object.keys(value as object).every((key) => keys.field(key))) &&
        predicates.every((it) => it.allows(value)),
      object: keepsOthers ? { ...keys, field: (key) => keys.field(key) ?? ANYTHING } : keys,
      item: sequence && this.#item(sequence.inner),
    };
  }

  #keys({ required = [], optional = [], index = [] }: Structure): ObjectKeys {
    const properties = new Map([...required, ...optional].map((it) => [it.key, it]));
    const isText = (key: string | symbol): key is string => typeof key === 'string';
    return {
      names: [...properties.keys()].filter(isText),
      required: required.map(({ key }) => key).filter(isText),
      field: (key) => {
        const property = properties.get(key);
        if (property) return this.union(property.value);
        const found = index.filter((it) => it.signature.allows(key));
        return found.length > 0 ? found.flatMap((it) => this.union(it.value)) : undefined;
      },
      takesAnything:
        properties.size === 0 &&
        index.length === 1 &&
        index.every(
          (it) => it.signature.expression === 'string' && it.value.expression === 'unknown',
        ),
      allowsUndefined: (key) => properties.get(key)?.allows({ [key]: undefined }) ?? false,
    };
  }

  #item(sequence: Sequence): Member['item'] {
    const { prefix = [], defaultables = [], optionals = [], variadic, postfix = [] } = sequence;
    const first = [...prefix, ...defaultables.map(([node]) => node), ...optionals];
    return (index, length) => {
      const node = first[index] ?? postfix[index - length + postfix.length] ?? variadic;
      return node ? this.union(node) : [];
    };
  }
}

/** Whether this is `object`, with or without a `narrow`. Arktype 2 also reads `{}` as `object`. */
function isBareObject(node: ArkNode): boolean {
  const parts = node.kind === 'intersection' ? node.children : [node];
  return !node.inner.structure && parts.some((it) => it.expression === 'object');
}

function withoutKeys(node: ArkNode): Union {
  const object = { names: [], required: [], field: () => undefined, allowsUndefined: () => false };
  const inArray: Union = [
    { accepts: (value) => !isObject(value) },
    { accepts: (value) => isObject(value) && !Array.isArray(value), object },
    { accepts: Array.isArray, item: () => inArray },
  ];
  return inArray.slice(1).map((it) => ({ ...it, confirms: (value) => node.allows(value) }));
}

function isNode(given: object | undefined): given is ArkNode {
  return given !== undefined && 'kind' in given && 'inner' in given && 'allows' in given;
}
