import type { StandardSchemaV1 } from '@standard-schema/spec';
import { lazy } from '../../base/memoize.js';
import { andThen, type Eventual } from './and-then.js';
import { fullSchemaOf } from './json-schema.js';
import { onlyNamed, pathToNonJson, withoutViews } from './output.js';
import { ANY, type Shape, shapeOf } from './shape.js';
import { issuesIn, summarize } from './validate.js';

/** The libraries whose output has only the keys that a schema names or lets through. */
const STRIPPING = ['zod', 'valibot'];

/**
 * Makes a function that checks a value on its way to a client. That function gives the value to
 * send, with only the keys that the schema names, or throws. `option` is the name used in errors.
 */
export function outputChecker(
  schema: StandardSchemaV1,
  option: string,
): (value: unknown) => Eventual<unknown> {
  const standard = schema['~standard'];
  const shape = lazy(() => shapeToKeep(schema, option));

  return (value) =>
    andThen(standard.validate(withoutViews(value)), (result) => {
      if (result.issues) throw mismatch(option, result.issues);
      const output = onlyNamed(result.value, shape());
      const path = pathToNonJson(output);
      if (!path) return output;
      throw mismatch(option, [{ path, message: 'JSON has no bigint, Set or Map. Transform it' }]);
    });
}

function shapeToKeep(schema: StandardSchemaV1, option: string): Shape {
  const { vendor } = schema['~standard'];
  if (STRIPPING.includes(vendor)) return ANY;
  const described = fullSchemaOf(schema, 'output');
  // It is known to keep every key, so nothing else would hold one back.
  if (described === undefined && vendor === 'arktype') {
    throw new Error(
      `This \`${option}\` schema gives no JSON Schema, so its keys cannot be picked.`,
    );
  }
  return shapeOf(described);
}

function mismatch(option: string, found: readonly StandardSchemaV1.Issue[]): Error {
  const issues = issuesIn(option, found);
  const subject = option === 'returns' ? "The endpoint's answer" : `The value for \`${option}\``;
  const message = `${subject} does not fit its schema. ${summarize(issues)}`;
  return Object.assign(new Error(message), { issues });
}
