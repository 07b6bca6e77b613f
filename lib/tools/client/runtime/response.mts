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
  const { reads = { '2XX': 'any' } } = call.plan;
  const { status, headers } = response;
  // A browser hides the status and headers of a redirect that it did not follow.
  if (response.type === 'opaqueredirect') return {};
  let reading = reads[status] ?? (response.ok ? reads['2XX'] : undefined);
  // After a redirect to another path, the body is not the one that this route describes.
  const isElsewhere =
    response.redirected && new URL(response.url).pathname !== new URL(urlOf(call)).pathname;
  if (isElsewhere && reading !== 'any' && reading !== 'blob') reading = undefined;

  const type = headers.get('content-type') ?? '';
  const isJson = /^[^;]*[/+]json\b/i.test(type);
  if (/^text\/event-stream/i.test(type)) {
    if (reading === 'events' || reading === 'any') return { isStream: true };
    // It may never end, so it cannot be read for the error.
    await response.body?.cancel();
    return { error: errorOf(call.plan, response, '', undefined) };
  }
  if (reading === 'events' && status === 204) return { isStream: true };
  const isDownload = headers.has('content-disposition') || headers.has('accept-ranges');
  const isBytes = isDownload || !(isJson || /^text\//i.test(type));
  if (reading === 'any' && !response.body) return {};
  if (reading === 'blob' || (reading === 'any' && isBytes)) return { data: await response.blob() };

  const text = await response.text();
  let json: unknown;
  try {
    if (isJson) json = JSON.parse(text);
  } catch {
    // The error below has the text.
  }
  if (reading === 'none') return {};
  if (reading === 'any' && !isJson) return { data: text };
  if (json !== undefined && (reading === 'json' || reading === 'any')) return { data: json };
  return { error: errorOf(call.plan, response, text, json) };
}
