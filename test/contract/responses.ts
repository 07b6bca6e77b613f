// Compares what a server sent with what an OpenAPI document says.
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

/** Returns a function that lists the ways in which a response differs from the document. */
export function checkerOf(document) {
  const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false }));
  ajv.addSchema({ components: document.components }, 'document');
  const validators = new Map();

  function misfits(what, schema, value) {
    const key = JSON.stringify(schema).replaceAll('"$ref":"#', '"$ref":"document#');
    if (!validators.has(key)) validators.set(key, ajv.compile(JSON.parse(key)));
    const validate = validators.get(key);
    return validate(value) ? [] : [`${what} does not fit: ${ajv.errorsText(validate.errors)}`];
  }

  return (operation, { status, type, text, items }) => {
    const described = operation.responses[status];
    if (!described) return [`status ${status} is not described`];
    if (status === 101) {
      return items.flatMap((it) => misfits('a message', operation.sends ?? false, JSON.parse(it)));
    }
    if (!described.content) return text === '' ? [] : [`status ${status} is described as empty`];

    const media = described.content[type] ?? described.content['*/*'];
    if (!media) return [`type ${type} is not described for status ${status}`];
    if (type === 'text/event-stream') {
      // Ajv does not look inside `contentSchema` by itself.
      const schema = media['x-oai-itemSchema'].properties.data.contentSchema;
      return items.flatMap((it) => misfits('an event', schema, JSON.parse(it)));
    }
    const body = /[/+]json$/.test(type) ? JSON.parse(text) : text;
    return misfits(`the body of status ${status}`, media.schema ?? true, body);
  };
}
