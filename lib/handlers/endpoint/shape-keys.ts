import { hasMethod } from '../../base/objects.js';
import { isObject, type Member, type Union } from './named-keys.js';
import { allows, fieldOf, itemOf } from './shape-children.js';
import type { Choice, ObjectChoice, Scalar, Shape } from './shape.js';

const members = new WeakMap<Choice, Member>();

/** Reads the named keys from a JSON Schema's shape. */
export function shapeUnionOf(shape: Shape): Union {
  // JSON Schema describes a class as "any object", and a type that it cannot express as "any
  // value". If another member names keys, such a vague member must not let a value be sent with all
  // its keys.
  const hasKeys = shape.some((it) => it.kind === 'object' && !takesAnything(it));
  return shape.map((choice) => {
    const isVague =
      choice.kind === 'unknown' || (choice.kind === 'object' && takesAnything(choice));
    if (hasKeys && isVague) return NO_KEYS;
    const member = members.get(choice) ?? memberOf(choice);
    members.set(choice, member);
    return member;
  });
}

const NO_KEYS: Member = { accepts: (value) => !isObject(value) || isSentAsText(value) };

function memberOf(choice: Choice): Member {
  if (choice.kind === 'list') {
    return { accepts: Array.isArray, item: (index) => shapeUnionOf(itemOf([choice], index)) };
  }
  if (choice.kind !== 'object') {
    return { accepts: (value) => isScalar(value, choice), isClass: choice.kind === 'date' };
  }
  // Do not copy such an object. The copy would lose `toJSON` and expose the fields that it hides.
  if (takesAnything(choice)) return { accepts: isObject };
  return {
    accepts: (value) => isObject(value) && !Array.isArray(value),
    object: {
      names: [...choice.fields.keys()],
      required: [...choice.required],
      field(key) {
        const shape = fieldOf([choice], key);
        return shape && shapeUnionOf(shape);
      },
      allowsUndefined: (key) => !choice.required.has(key),
    },
  };
}

function takesAnything({ fields, patterns, others = [] }: ObjectChoice): boolean {
  return fields.size === 0 && patterns.length === 0 && allows(others, 'unknown');
}

function isSentAsText(value: unknown): boolean {
  return hasMethod(value, 'toJSON') && typeof value.toJSON() === 'string';
}

function isScalar(value: unknown, choice: Scalar): boolean {
  switch (choice.kind) {
    case 'enum':
      return choice.values.has(value);
    case 'integer':
      return Number.isInteger(value);
    case 'string':
      return typeof value === 'string' || isSentAsText(value);
    case 'null':
      return value === null;
    case 'date':
    case 'coerced date':
      return value instanceof Date;
    case 'file':
      return value instanceof Blob;
    default:
      return choice.kind === 'unknown' || choice.kind === typeof value;
  }
}
