import type { StandardSchemaV1 } from '@standard-schema/spec';
import { lazy } from '../../base/memoize.js';
import { warning } from '../../base/orion-error.js';
import { andThen } from './and-then.js';
import { type ArkNode, arkNodeOf, arkUnionOf, containsMorph } from './arktype-keys.js';
import { fullSchemaOf } from './json-schema.js';
import { isObject, onlyNamed, type Union, UnknownKeys } from './named-keys.js';
import { shapeUnionOf } from './shape-keys.js';
import { shapeOf } from './shape.js';
import { type Result, type Validate, validatorOf } from './validator.js';
import { isYup, onlyYupFields } from './yup-keys.js';

/** The libraries whose output has only the keys that a schema names or lets through. */
const STRIPPING = ['zod', 'valibot'];

const UNKNOWN_KEYS =
  'Orion cannot tell which keys the schema names here. Describe this value as an object with ' +
  'its keys, or give each member of the union a literal key such as `kind`';

/** Validates as the schema does, but the result has only the keys that the schema names. */
export function strippingValidator(schema: StandardSchemaV1, option: string): Validate {
  const standard = schema['~standard'];
  const validate = validatorOf(schema);
  if (STRIPPING.includes(standard.vendor)) return validate;
  if (isYup(schema)) {
    return (value) =>
      andThen(validate(value), (result) =>
        result.issues ? result : { value: onlyYupFields(result.value, schema) },
      );
  }
  const node = arkNodeOf(schema);
  if (node) return arkValidator(node, validate);

  const described = fullSchemaOf(schema, 'output');
  if (described) return thenPick(validate, shapeUnionOf(shapeOf(described)));
  // Arktype keeps every key, so this schema would send keys that it does not name.
  if (standard.vendor === 'arktype') {
    throw new Error(
      `This \`${option}\` schema gives no JSON Schema, so its keys cannot be picked. ` +
        'Pass the arktype type itself.',
    );
  }
  return trustingValidator(validate, standard.vendor, option);
}

function arkValidator(node: ArkNode, validate: Validate): Validate {
  const validateAndPick = thenPick(validate, arkUnionOf(node, 'output'));
  if (!containsMorph(node)) return validateAndPick;
  // A morph's result has no schema, so unknown keys are dropped from its input. Zod does the same.
  const input = arkUnionOf(node, 'input');
  return (value) => {
    const picked = pick(value, input);
    if (!picked.issues) return validateAndPick(picked.value);
    return andThen(validate(value), (result) => (result.issues ? result : picked));
  };
}

/**
 * For a library whose keys Orion cannot read. The schema must drop or reject unknown keys itself.
 */
function trustingValidator(validate: Validate, vendor: string, option: string): Validate {
  const warn = lazy(() => {
    process.emitWarning(
      warning(
        `The ${vendor} schema in \`${option}\` has no JSON Schema and returns the object that it ` +
          'gets, so Orion cannot drop unknown keys. Make the schema return a copy with only its ' +
          'own keys, or use one that supports Standard JSON Schema.',
      ),
    );
  });
  return (value) =>
    andThen(validate(value), (result) => {
      if (!result.issues && result.value === value && isObject(value)) warn();
      return result;
    });
}

function thenPick(validate: Validate, union: Union): Validate {
  return (value) =>
    andThen(validate(value), (result) => (result.issues ? result : pick(result.value, union)));
}

function pick(value: unknown, union: Union): Result {
  try {
    return { value: onlyNamed(value, union) };
  } catch (error) {
    if (!(error instanceof UnknownKeys)) throw error;
    return { issues: [{ path: error.path, message: UNKNOWN_KEYS }] };
  }
}
