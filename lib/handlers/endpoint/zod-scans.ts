import type { StandardSchemaV1 } from '@standard-schema/spec';
import { BoundView } from '../views/view.js';
import { pathToNonJson, withoutViews } from './output.js';

// Searching a whole response for views and bigints costs more than validating it. A zod schema
// rules them out in most places, so these scans visit only the other places.

/**
 * Tests whether a value contains the target. It is `undefined` if the schema rules the target out.
 */
export type Scan = ((value: unknown) => boolean) | undefined;

export interface Scans {
  /** Finds a view that validation might accept. Any other view fails validation or is dropped. */
  readonly view: Scan;
  /** Finds a bigint, Set or Map in the schema's output. */
  readonly nonJson: Scan;
}

interface ZodNode {
  readonly _zod: { readonly def: Definition };
}

/** Each type has only its own keys. */
interface Definition {
  readonly type: string;
  readonly coerce?: boolean;
  readonly checks?: readonly { readonly _zod: { readonly def: { readonly check: string } } }[];
  readonly values?: readonly unknown[];
  readonly entries?: Readonly<Record<string, unknown>>;
  readonly shape: Readonly<Record<string, ZodNode>>;
  readonly catchall?: ZodNode;
  readonly element: ZodNode;
  readonly valueType: ZodNode;
  readonly mode?: string;
  readonly innerType: ZodNode;
  readonly options: readonly ZodNode[];
  readonly discriminator?: string;
  readonly unionFallback?: boolean;
  readonly in: ZodNode;
  readonly out: ZodNode;
}

type Target = keyof Scans;

const SCALARS = new Set([
  ...['string', 'number', 'boolean', 'null', 'undefined', 'never'],
  ...['date', 'enum', 'literal', 'template_literal'],
]);
const WRAPPERS = new Set(['optional', 'nullable', 'nonoptional', 'readonly', 'prefault']);
/** Any other check runs the app's code, which can change the value. Even `refine` can. */
const READ_ONLY_CHECK = /^(?:(?:min|max)_\w+|\w+_(?:than|of|format|equals)|describe|meta)$/;

const EVERYWHERE = {
  view: (value: unknown) => isObject(value) && withoutViews(value) !== value,
  nonJson: (value: unknown) => pathToNonJson(value) !== undefined,
};

/** `undefined` unless this is a schema of zod 4. */
export function zodScansOf(schema: StandardSchemaV1): Scans | undefined {
  if (schema['~standard'].vendor !== 'zod' || !('_zod' in schema)) return undefined;
  const root = schema as ZodNode;
  return { view: new Planner('view').scan(root), nonJson: new Planner('nonJson').scan(root) };
}

class Planner {
  readonly #target: Target;
  readonly #scans = new Map<ZodNode, Scan>();

  constructor(target: Target) {
    this.#target = target;
  }

  scan(node: ZodNode): Scan {
    if (!this.#scans.has(node)) {
      // A schema that refers to itself finds this entry.
      this.#scans.set(node, EVERYWHERE[this.#target]);
      this.#scans.set(node, this.#plan(node._zod.def));
    }
    return this.#scans.get(node);
  }

  #plan(def: Definition): Scan {
    const everywhere = EVERYWHERE[this.#target];
    const forViews = this.#target === 'view';
    if (forViews ? def.coerce : mayOutputAnything(def)) return everywhere;
    if (SCALARS.has(def.type)) return undefined;
    if (WRAPPERS.has(def.type)) return this.scan(def.innerType);
    switch (def.type) {
      case 'array':
        return inItems(this.scan(def.element));
      case 'object':
        return def.catchall && def.catchall._zod.def.type !== 'never'
          ? everywhere
          : this.#object(def.shape);
      case 'record':
        return def.mode === 'loose' || this.scan(def.valueType) ? everywhere : undefined;
      case 'union': {
        // One scan for each member would visit the same value many times, at every level.
        const [only, other] = new Set(def.options.flatMap((it) => this.scan(it) ?? []));
        return other || (forViews && canFallThrough(def)) ? everywhere : only;
      }
      case 'pipe':
        return this.scan(forViews ? def.in : def.out);
      // Zod does not validate a default.
      case 'default':
        return forViews ? this.scan(def.innerType) : everywhere;
      default:
        return everywhere;
    }
  }

  #object(shape: Definition['shape']): Scan {
    const fields = Object.entries(shape).flatMap(([key, node]) => {
      const scan = this.scan(node);
      return scan ? [{ key, scan }] : [];
    });
    const mayTakeView = this.#target === 'view' && !Object.entries(shape).some(failsForView);
    if (fields.length === 0 && !mayTakeView) return undefined;
    return (value) => {
      if (!isObject(value)) return false;
      if (mayTakeView && value instanceof BoundView) return true;
      for (const field of fields) {
        const inner = value[field.key];
        if ((typeof inner === 'object' || typeof inner === 'bigint') && field.scan(inner)) {
          return true;
        }
      }
      return false;
    };
  }
}

/** Whether a field is required and a view does not have it. */
function failsForView([key, { _zod }]: [string, ZodNode]): boolean {
  const { type, coerce } = _zod.def;
  return ['string', 'number', 'boolean'].includes(type) && !coerce && !(key in BoundView.prototype);
}

/** Whether the output is not limited to what the type suggests. */
function mayOutputAnything({ values, entries = {}, checks = [] }: Definition): boolean {
  if ((values ?? Object.values(entries)).some((it) => typeof it === 'bigint')) return true;
  return !checks.every((it) => READ_ONLY_CHECK.test(it._zod.def.check));
}

/** Whether a view that fails one member of a union might leave the value to another member. */
function canFallThrough({ options, discriminator, unionFallback }: Definition): boolean {
  if (discriminator !== undefined && !unionFallback) return false;
  return options.filter(({ _zod: { def } }) => !SCALARS.has(def.type) || def.coerce).length > 1;
}

function inItems(scan: Scan): Scan {
  return scan && ((value) => Array.isArray(value) && value.some((it) => scan(it)));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
