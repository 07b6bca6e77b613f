import type { StandardSchemaV1 } from '@standard-schema/spec';
import { andThen, type Eventual } from './and-then.js';
import { pathToNonJson, withoutViews } from './output.js';
import { strippingValidator } from './stripping.js';
import { issuesIn, summarize } from './validate.js';
import type { Result, Validate } from './validator.js';
import { type Scan, zodScansOf } from './zod-scans.js';

type Check = (value: unknown) => Eventual<unknown>;

/**
 * Returns a function that validates a value before it is sent to a client. The function returns the
 * value with only the keys that the schema names, or throws. `option` is the name used in errors.
 */
export function outputChecker(schema: StandardSchemaV1, option: string): Check {
  // The schema is read on first use, because it may refer to constants that are not set yet.
  let check: Check | undefined;
  return (value) => (check ??= checkerOf(schema, option))(value);
}

function checkerOf(schema: StandardSchemaV1, option: string): Check {
  const scans = zodScansOf(schema);
  const validate = strippingValidator(schema, option);
  const renderAndValidate: Validate = scans
    ? renderingOnDemand(validate, scans.view)
    : (value) => validate(withoutViews(value));

  const finish = (result: Result): unknown => {
    if (result.issues) throw mismatch(option, result.issues);
    const isJson = scans !== undefined && !scans.nonJson?.(result.value);
    const path = isJson ? undefined : pathToNonJson(result.value);
    if (!path) return result.value;
    throw mismatch(option, [{ path, message: 'JSON has no bigint, Set or Map. Transform it' }]);
  };
  return (value) => andThen(renderAndValidate(value), finish);
}

/** Searches the whole value for views only after `scan` finds one or validation fails. */
function renderingOnDemand(validate: Validate, scan: Scan): Validate {
  // An endpoint that returned views once is likely to do so again.
  let returnsViews = false;
  return (value) => {
    returnsViews ||= scan?.(value) ?? false;
    if (returnsViews) return validate(withoutViews(value));
    return andThen(validate(value), (result) => {
      const rendered = result.issues ? withoutViews(value) : value;
      if (Object.is(rendered, value)) return result;
      returnsViews = true;
      return validate(rendered);
    });
  };
}

function mismatch(option: string, found: readonly StandardSchemaV1.Issue[]): Error {
  const issues = issuesIn(option, found);
  const subject = option === 'returns' ? "The endpoint's response" : `The value for \`${option}\``;
  const message = `${subject} does not fit its schema. ${summarize(issues)}`;
  return Object.assign(new Error(message), { issues });
}
