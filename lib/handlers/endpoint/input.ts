import type { IncomingHttpHeaders } from 'node:http';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPlainObject } from '../../base/objects.js';
import { formNotes } from '../../http/body/form-notes.js';
import type { Fields, IsRecord } from '../../http/body/nest.js';
import { andThen, type Eventual } from './and-then.js';
import { convertFields, preprocessedLists, type Rules } from './convert.js';
import { caseInsensitiveHeaders, headerPicker } from './headers.js';
import { fullSchemaOf, type JsonSchema } from './json-schema.js';
import { allows, fieldOf, objectsIn, recordsIn, wantsBoolean } from './shape-children.js';
import { type Shape, shapeOf } from './shape.js';
import { validatorOf } from './validator.js';

export type Part = 'path' | 'query' | 'headers' | 'cookies' | 'json' | 'form';

/** The validator for one part of the params. It is prepared once and used for every request. */
export interface Input {
  readonly part: Part;
  readonly isRecord: IsRecord | undefined;
  validate(sent: unknown): Eventual<StandardSchemaV1.Result<unknown>>;
}

export function inputOf(part: Part, schema: StandardSchemaV1): Input {
  const validate = validatorOf(schema);
  const described = part === 'json' ? undefined : fullSchemaOf(schema, 'input');
  const shape = shapeOf(described);
  const convert = converterFor(part, shape, described);
  return {
    part,
    isRecord: recordsIn(shape),
    validate(sent) {
      if (sent !== undefined) return validate(convert(sent));
      // If the schema rejects a missing body, validate `{}`, so that the error lists the missing
      // fields.
      return andThen(validate(sent), (it) => (it.issues ? validate({}) : it));
    },
  };
}

function converterFor(
  part: Part,
  shape: Shape,
  described: JsonSchema | undefined,
): (sent: unknown) => unknown {
  if (part === 'json') return (sent) => sent;
  const rules: Rules =
    part === 'form' ? { takesLast: () => true, readsJson: true } : { takesLast: wantsBoolean };
  if (part === 'headers') {
    if (allows(shape, 'unknown')) {
      return (sent) => caseInsensitiveHeaders(sent as IncomingHttpHeaders);
    }
    const pick = headerPicker(shape);
    return (sent) => convertFields(pick(sent as IncomingHttpHeaders), shape, rules);
  }
  if (part === 'cookies' && !allows(shape, 'unknown')) {
    // A browser also sends the cookies of other scripts, which a strict schema would refuse.
    const isNamed = ([name]: [string, unknown]): boolean =>
      fieldOf(objectsIn(shape), name) !== undefined;
    return (sent) =>
      convertFields(
        Object.fromEntries(Object.entries(sent as Fields).filter(isNamed)),
        shape,
        rules,
      );
  }
  const lists = part === 'path' ? [] : preprocessedLists(described);
  // A schema that names `tags[]` was written for a parser that leaves such names flat.
  const wantsFlat = objectsIn(shape).some(({ fields }) =>
    [...fields.keys()].some((name) => name.includes('[')),
  );
  return (sent) => {
    if (!isPlainObject(sent)) return sent;
    const notes = part === 'form' ? formNotes.get(sent) : undefined;
    const given = (wantsFlat && notes?.flat) || sent;
    const fields = convertFields(given, shape, notes ? { ...rules, ...notes } : rules);
    for (const name of lists) if (typeof fields[name] === 'string') fields[name] = [fields[name]];
    return notes?.flat && described === undefined ? withFlatNames(fields, notes.flat) : fields;
  };
}

/**
 * A schema whose keys Orion cannot read may expect `tags[]`. Such names are added as non-enumerable
 * properties, so other schemas do not see them.
 */
function withFlatNames(fields: Fields, flat: Fields): Fields {
  for (const [name, value] of Object.entries(flat)) {
    if (name.includes('[')) Object.defineProperty(fields, name, { value, enumerable: false });
  }
  return fields;
}
