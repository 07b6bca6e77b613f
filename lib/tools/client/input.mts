import { formatsOf, requiredFormat } from '../../helpers/same-name-routes.js';
import { MULTIPART } from '../../http/body/read.js';
import { bareType, isJson } from '../../http/media-type.js';
import type { DocumentedRoute } from '../openapi/documented-routes.js';
import { parametersOf } from '../openapi/parameters.js';
import { requestBodyOf } from '../openapi/request-body.js';
import type { Parameter } from '../openapi/types.js';
import type { Plan } from './runtime/types.mjs';
import type { Entry } from './select.mjs';
import { commentOf, type Property, type TypeWriter, unionOf } from './type-writer.mjs';

/** What a function takes. */
export interface InputType {
  readonly type: string;
  readonly isRequired: boolean;
  readonly plan: Pick<Plan, 'jsonType' | 'multipart'>;
}

const FORM = 'application/x-www-form-urlencoded';

export function inputOf(entry: Entry, writer: TypeWriter): InputType {
  const { documented, methods } = entry;
  const head = headOf(documented, writer);
  if (methods.length > 1) {
    head.push({ name: 'method', type: unionOf(methods.map((it) => `'${it}'`)), required: false });
  }
  if (documented.endpoint.emits) {
    head.push({ name: 'lastEventId', type: 'string', required: false });
    head.push({ name: 'reconnect', type: 'boolean', required: false });
  }
  const { bodies, plan } = bodiesOf(entry, writer);
  // A call sends one kind of body, so each kind rules out the others.
  const variants = bodies.map((own) =>
    bodies.map((it) => (it === own ? it : { name: it.name, type: 'undefined', required: false })),
  );
  const members = variants.length > 0 ? variants : [[]];
  return {
    type: unionOf(members.map((body) => writer.objectOf([...head, ...body]))),
    isRequired: [...head, ...bodies].some(({ required }) => required),
    plan,
  };
}

function headOf(documented: DocumentedRoute, writer: TypeWriter): Property[] {
  const { route, endpoint } = documented;
  const names = new Map(route.pattern.params.map((name) => [name, name]));
  const parameters = parametersOf(documented, names, writer.components);
  const propertyOf = (parameter: Parameter): Property => ({
    name: parameter.name,
    type: writer.typeOf(parameter.schema),
    required: parameter.required ?? false,
    comment: commentOf(parameter),
  });
  const at = (place: string): Parameter[] => parameters.filter((it) => it.in === place);
  const isRecord = ({ name, style }: Parameter): boolean => name === 'query' && style === 'form';
  const named = at('query').filter((it) => !isRecord(it));
  const record = at('query').find(isRecord);
  // A plain handler reads `ctx.query`, and nothing says which keys it wants.
  const isOpen = record !== undefined || Object.keys(endpoint).length === 0;
  // The headers that guards and hints ask for are usually given once, to `createClient`.
  const ownHeaders = parametersOf(
    { ...documented, guards: [], hints: {} },
    names,
    writer.components,
  )
    .filter((it) => it.in === 'header' && it.required)
    .map((it) => it.name.toLowerCase());

  const part = (name: string, fields: readonly Property[], others?: string): Property[] => {
    if (fields.length === 0 && !others) return [];
    const required = fields.some((it) => it.required);
    return [{ name, type: writer.objectOf(fields, others), required }];
  };
  const headers = at('header').map((it) => ({
    ...propertyOf(it),
    required: ownHeaders.includes(it.name.toLowerCase()),
  }));
  // A browser sends its own cookies, and cannot be given any.
  const cookies = at('cookie').map((it) => ({ ...propertyOf(it), required: false }));
  return [
    ...part('path', pathOf(documented, at('path').map(propertyOf))),
    ...(record && named.length === 0
      ? [{ ...propertyOf(record), comment: '' }]
      : part('query', named.map(propertyOf), isOpen ? 'unknown' : undefined)),
    ...part('headers', headers),
    ...part('cookies', cookies),
  ];
}

function pathOf({ route, compiled }: DocumentedRoute, params: readonly Property[]): Property[] {
  const own = params.map((param) => ({
    ...param,
    type: ['string', 'unknown'].includes(param.type) ? 'string | number | bigint' : param.type,
    required: route.pattern.tokens.some((it) => 'name' in it && it.name === param.name),
  }));
  if (requiredFormat(compiled).formatChoice === undefined) return own;
  const isOpen = route.constraints.formats.every(({ open }) => open);
  const type = isOpen ? 'string' : unionOf(formatsOf(compiled).map((it) => JSON.stringify(it)));
  return [...own, { name: 'format', type, required: true }];
}

function bodiesOf(
  { documented: { route, endpoint, hints }, methods }: Entry,
  writer: TypeWriter,
): { bodies: Property[]; plan: InputType['plan'] } {
  if (methods.every((it) => ['GET', 'HEAD', 'WS'].includes(it))) return { bodies: [], plan: {} };
  // Without a description, the handler may read any kind of body itself.
  const { content, required = false } = requestBodyOf(
    route,
    endpoint,
    hints,
    writer.components,
  ) ?? {
    content:
      Object.keys(endpoint).length > 0 ? {} : { 'application/json': {}, [FORM]: {}, '*/*': {} },
  };
  const types = Object.keys(content);
  const json = types.find((it) => isJson(bareType(it)));
  const form = [FORM, MULTIPART].find((it) => types.includes(it));
  const fields = form && writer.typeOf(content[form]?.schema);
  const bodies = {
    json: json && writer.typeOf(content[json]?.schema),
    form: fields && `${fields === 'unknown' ? '{ [key: string]: unknown }' : fields} | FormData`,
    body: types.some((it) => !isJson(bareType(it)) && it !== FORM && it !== MULTIPART) && 'RawBody',
  };
  return {
    bodies: Object.entries(bodies).flatMap(([name, type]) =>
      type ? [{ name, type, required }] : [],
    ),
    plan: {
      jsonType: json === 'application/json' ? undefined : json,
      multipart: form === MULTIPART || undefined,
    },
  };
}
