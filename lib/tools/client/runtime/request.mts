import { isPlainObject } from '../../../base/objects.js';
import { encodeText } from '../../../helpers/core/query.js';
import type { Call, Values } from './types.mjs';
import { fieldText, givenEntries, urlOf } from './url.mjs';

export async function sendRequest(call: Call): Promise<Response> {
  const { plan, settings, input } = call;
  const { signal, lastEventId } = input;
  const [body, type] = bodyOf(call);
  const headers = await headersOf(call, {
    accept: plan.accept ?? 'application/json',
    'content-type': type,
    // A header holds bytes, and the server reads these as UTF-8.
    'last-event-id': lastEventId && String.fromCharCode(...new TextEncoder().encode(lastEventId)),
  });
  return (settings.fetch ?? fetch)(urlOf(call), {
    method: input.method ?? plan.method,
    headers,
    body,
    signal,
    redirect: plan.redirects && 'manual',
    duplex: 'half',
  });
}

/** The client's headers, then the operation's, then the call's. A later one replaces an earlier one. */
export async function headersOf({ settings, input }: Call, own?: Values): Promise<Headers> {
  const shared =
    typeof settings.headers === 'function' ? await settings.headers() : settings.headers;
  const headers = new Headers();
  for (const values of [shared, own, input.headers]) {
    // The type belongs to one body, so the client's headers cannot set it.
    if (values === own) headers.delete('content-type');
    for (const [name, value] of values instanceof Headers ? values : givenEntries(values)) {
      headers.set(name, [value].flat().map(fieldText).join(', '));
    }
  }
  // The call's cookies go in front, because the server reads the first cookie of a name.
  for (const [name, value] of givenEntries(input.cookies)) {
    headers.set(
      'cookie',
      [`${name}=${encodeText(fieldText(value))}`, headers.get('cookie') ?? []].flat().join('; '),
    );
  }
  return headers;
}

function bodyOf({ plan, input: { json, form, body } }: Call): [RequestInit['body'], string?] {
  if (json !== undefined) return [JSON.stringify(json), plan.jsonType ?? 'application/json'];
  if (!form || form instanceof FormData) return [form ?? body];
  const parts = givenEntries(form).flatMap((entry) => formParts(...entry));
  if (plan.multipart || parts.some(([, value]) => value instanceof Blob)) return multipartOf(parts);
  return [new URLSearchParams(parts as [string, string][])];
}

/** Names the fields as a query does: arrays repeat their name, and objects nest in brackets. */
function formParts(name: string, value: unknown): [string, string | Blob][] {
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return [[name, value instanceof Blob ? value : fieldText(value)]];
  }
  return givenEntries(value as Values).flatMap(([key, item]) =>
    formParts(
      Array.isArray(value) && !Array.isArray(item) && !isPlainObject(item)
        ? name
        : `${name}[${key}]`,
      item,
    ),
  );
}

/** `FormData` is not used, because it changes each line break in a text to CRLF. */
function multipartOf(parts: readonly [string, string | Blob][]): [Blob, string] {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const quote = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const chunks = parts.flatMap(([name, value]) => {
    const file =
      typeof value === 'string'
        ? ''
        : `; filename=${quote((value as File).name || 'blob')}\r\nContent-Type: ${value.type || 'application/octet-stream'}`;
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}${file}\r\n\r\n`;
    return [head, value, '\r\n'];
  });
  return [
    new Blob([...chunks, `--${boundary}--\r\n`]),
    `multipart/form-data; boundary=${boundary}`,
  ];
}
