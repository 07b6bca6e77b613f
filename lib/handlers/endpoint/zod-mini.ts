// `zod/mini` has no Standard JSON Schema, and Orion cannot import zod to make one. This reads the
// definitions that zod documents for library authors, as far as conversion needs them.

export interface ZodNode {
  _zod: {
    def: ZodDefinition;
    /** Set if the schema takes `undefined`. */
    optin?: string;
    /** Set if the schema takes only these values. */
    values?: ReadonlySet<unknown>;
    /** What a lazy schema stands for. */
    innerType?: ZodNode;
  };
  meta?(): unknown;
}

interface ZodDefinition {
  type: string;
  coerce?: boolean;
  format?: string;
  pattern?: RegExp;
  checks?: ZodNode[];
  shape?: Record<string, ZodNode>;
  items?: ZodNode[];
  options?: ZodNode[];
  catchall?: ZodNode;
  element?: ZodNode;
  in?: ZodNode;
  innerType?: ZodNode;
  left?: ZodNode;
  rest?: ZodNode | null;
  right?: ZodNode;
  valueType?: ZodNode;
}

type Description = Record<string, unknown>;
type Describe = (node: ZodNode | null | undefined) => Description | undefined;

export function isZodNode(schema: object): schema is ZodNode {
  return '_zod' in schema;
}

/** A JSON Schema of the input. A recursive schema gives an object that contains itself. */
export function describeZod(
  root: ZodNode,
  keywordsOf: (node: ZodNode) => Description | undefined,
): Description | undefined {
  const known = new Map<ZodNode, Description>();
  const describe: Describe = (node) => {
    if (!node) return undefined;
    let description = known.get(node);
    if (description === undefined) {
      known.set(node, (description = {}));
      Object.assign(description, describeNode(node, describe), keywordsOf(node));
    }
    return description;
  };
  return describe(root);
}

function describeNode({ _zod }: ZodNode, describe: Describe): Description {
  const { def } = _zod;
  const checks = [def, ...(def.checks ?? []).map((it) => it._zod.def)];
  switch (def.type) {
    case 'string':
      return {
        type: 'string',
        allOf: checks.map(({ format, pattern }) => ({ format, pattern: pattern?.source })),
      };
    case 'template_literal':
      return { type: 'string' };
    case 'number':
      return { type: checks.some(({ format }) => format?.includes('int')) ? 'integer' : 'number' };
    case 'boolean':
    case 'null':
      return { type: def.type };
    case 'enum':
    case 'literal':
      return { enum: [...(_zod.values ?? [])] };
    case 'array':
      return { type: 'array', items: describe(def.element) };
    case 'tuple':
      return { type: 'array', prefixItems: def.items?.map(describe), items: describe(def.rest) };
    case 'object':
      return describeObject(def, describe);
    case 'record':
      return { type: 'object', additionalProperties: describe(def.valueType) };
    case 'union':
      return { anyOf: def.options?.map(describe) };
    case 'intersection':
      return { allOf: [describe(def.left), describe(def.right)] };
    case 'nullable':
      return { anyOf: [describe(def.innerType), { type: 'null' }] };
    default:
      // A pipe, or a wrapper such as `optional`. Any other schema gets the text.
      return { allOf: [describe(def.in ?? def.innerType ?? _zod.innerType)] };
  }
}

function describeObject({ shape = {}, catchall }: ZodDefinition, describe: Describe): Description {
  const fields = Object.entries(shape);
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, field]) => [name, describe(field)])),
    required: fields.filter(([, field]) => !field._zod.optin).map(([name]) => name),
    additionalProperties: catchall?._zod.def.type === 'never' ? false : describe(catchall),
  };
}
