import { checkKeys, OrionError, unknownName, wrongType } from '../base/orion-error.js';
import { outputChecker } from '../handlers/endpoint/checked-output.js';
import { checkSchema } from '../handlers/endpoint/validate.js';
import { isErrorStatus } from '../http/http-error.js';
import type { ErrorFormat, ErrorFormatOption } from '../route/error-format.js';

export function parseErrorFormat(
  option: ErrorFormatOption,
  outer: ErrorFormat | undefined,
): ErrorFormat {
  if (option === 'json' || option === 'problem') return { kind: option, invalidStatus: 400 };
  if (typeof option === 'string') throw unknownName('error format', option, ['json', 'problem']);
  checkKeys(option, ['schema', 'body', 'invalidStatus'], 'errorFormat option');
  const { invalidStatus = 400, schema, body } = option;
  if (!isErrorStatus(invalidStatus) || invalidStatus >= 500) {
    throw wrongType('invalidStatus', 'a status from 400 to 499', invalidStatus);
  }
  if (schema === undefined && body === undefined) return { kind: 'json', ...outer, invalidStatus };
  if (schema === undefined || typeof body !== 'function') {
    throw new OrionError('A custom errorFormat needs both a schema and a body function.');
  }
  checkSchema(schema, 'errorFormat.schema');
  const check = outputChecker(schema, 'errorFormat');
  return { kind: 'custom', invalidStatus, schema, render: (error) => check(body(error)) };
}
