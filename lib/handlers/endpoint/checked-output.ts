import type { StandardSchemaV1 } from '@standard-schema/spec';
import { lazy } from '../../base/memoize.js';
import { andThen, type Eventual } from './and-then.js';
import { pathToNonJson, withoutViews } from './output.js';
import { strippingValidator } from './stripping.js';
import { issuesIn, summarize } from './validate.js';

/**
 * Makes a function that checks a value on its way to a client. That function gives the value to
 * send, with only the keys that the schema names, or throws. `option` is the name used in errors.
 */
export function outputChecker(
  schema: StandardSchemaV1,
  option: string,
): (value: unknown) => Eventual<unknown> {
  // A schema may refer to constants that are not set yet.
  const validator = lazy(() => strippingValidator(schema, option));

  return (value) =>
    andThen(validator()(withoutViews(value)), (result) => {
      if (result.issues) throw mismatch(option, result.issues);
      const output = result.value;
      const path = pathToNonJson(output);
      if (!path) return output;
      throw mismatch(option, [{ path, message: 'JSON has no bigint, Set or Map. Transform it' }]);
    });
}

function mismatch(option: string, found: readonly StandardSchemaV1.Issue[]): Error {
  const issues = issuesIn(option, found);
  const subject = option === 'returns' ? "The endpoint's answer" : `The value for \`${option}\``;
  const message = `${subject} does not fit its schema. ${summarize(issues)}`;
  return Object.assign(new Error(message), { issues });
}
