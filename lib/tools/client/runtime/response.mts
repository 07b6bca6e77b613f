import { type ApiError, errorOf } from './errors.mjs';
import type { Call } from './types.mjs';
import { urlOf } from './url.mjs';

export interface Outcome {
  data?: unknown;
  error?: ApiError;
  /** Set if the body is an event stream, which is then still unread. */
  isStream?: boolean;
}

export async function readResponse(call: Call, response: Response): Promise<Outcome> {
  const { plan } = call;
  const { reads = { '2XX': 'auto' } } = plan;
  const { status, headers } = response;
  // A browser hides the status and headers of a redirect that it did not follow.
  if (response.type === 'opaqueredirect') return {};
  let reading = reads[status] ?? (response.ok && reads['2XX']);
  // After a redirect to another path, the body is not the one that this route describes.
  if (
    response.redirected &&
    new URL(response.url).pathname !== new URL(urlOf(call)).pathname &&
    reading !== 'auto' &&
    reading !== 'blob'
  ) {
    reading = false;
  }

  const type = headers.get('content-type') ?? '';
  const isJson = /^[^;]*[/+]json\b/i.test(type);
  const isStream = /^text\/event-stream/i.test(type);
  if (reading === 'auto') {
    if (isStream) return { isStream };
    if (status === 204) return {};
    // A download is never parsed.
    if (headers.has('content-disposition') || headers.has('accept-ranges')) reading = 'blob';
    else if (isJson) reading = 'json';
    else if (/^text\//i.test(type)) return { data: await response.text() };
    else reading = 'blob';
  }
  if (reading === 'events' && (isStream || status === 204)) return { isStream: true };
  if (isStream) {
    // The stream may never end, so it cannot be read for the error.
    await response.body?.cancel();
    return { error: errorOf(plan, response) };
  }
  if (reading === 'blob') return { data: await response.blob() };

  const text = await response.text();
  if (reading === 'none' || (reading && !text && plan.mayBeEmpty)) return {};
  let json: unknown;
  try {
    if (isJson) {
      json = JSON.parse(text);
      if (reading === 'json') return { data: json };
    }
  } catch {
    // The error below has the text.
  }
  return { error: errorOf(plan, response, text, json) };
}
