// Written by `orion client`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
function pageUrl() {
    return globalThis.location?.href;
}

// prettier-ignore
class BadArgument extends TypeError {
}

// prettier-ignore
function givenEntries(values = {}) {
    return Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
}

// prettier-ignore
function hasMethod(value, name) {
    return (typeof value === 'object' &&
        value !== null &&
        typeof value[name] === 'function');
}

// prettier-ignore
function textOf(name, given) {
    const value = hasMethod(given, 'toParam') ? given.toParam() : given;
    if (typeof value === 'string')
        return value;
    if (typeof value === 'bigint' || Number.isFinite(value))
        return String(value);
    throw new BadArgument(`needs a string, a number or an object with toParam() for ${name}.`, {
        cause: value,
    });
}

// prettier-ignore
function isRoutable(text) {
    return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
}

// prettier-ignore
function unusableValue(name, text) {
    return new BadArgument(`cannot use ${JSON.stringify(text)} for ${name}: no URL would route back to it.`);
}

// prettier-ignore
function paramText(name, value) {
    const text = textOf(name, value);
    if (!isRoutable(text))
        throw unusableValue(name, text);
    return text;
}

// prettier-ignore
function fieldText(value) {
    return value instanceof Date ? value.toISOString() : String(value);
}

// prettier-ignore
function hash(word) {
    let sum = 0x811c9dc5;
    for (let at = 0; at < word.length; at++)
        sum = Math.imul(sum ^ word.charCodeAt(at), 0x1000193);
    return sum >>> 0;
}

// prettier-ignore
function escapeAll(text) {
    return encodeURIComponent(text).replace(/%..|./g, (it) => it.length > 1 ? it : `%${it.charCodeAt(0).toString(16).toUpperCase()}`);
}

// prettier-ignore
function encodeParam(value) {
    return /[^\w.~-]/.test(value) ? encodeURIComponent(value) : value;
}

// prettier-ignore
function isFilled(tokens, params) {
    let filled = false;
    for (const token of tokens) {
        if (token.type === 'group')
            filled ||= isFilled(token.tokens, params);
        else if (token.type === 'text')
            continue;
        else if (params[token.name] === undefined)
            return false;
        else
            filled = true;
    }
    return filled;
}

// prettier-ignore
function encodeGlob(value, name, encode) {
    return value
        .split('/')
        .map((part) => encode(part, name))
        .join('/')
        .replace(/^\//, '%2F');
}

// prettier-ignore
function fillPath(tokens, params, encode = encodeParam) {
    let path = '';
    for (const token of tokens) {
        if (token.type === 'text')
            path += token.value;
        else if (token.type === 'group') {
            path += isFilled(token.tokens, params) ? fillPath(token.tokens, params, encode) : '';
        }
        else if (token.type === 'param')
            path += encode(params[token.name] ?? '', token.name);
        else
            path += encodeGlob(params[token.name] ?? '', token.name, encode);
    }
    return path;
}

// prettier-ignore
function requestPath({ tokens, extension, escapes, taken }, given) {
    const params = Object.create(null);
    for (const [name, value] of givenEntries(given)) {
        const isText = typeof value === 'boolean' || value instanceof Date;
        params[name] = paramText(name, isText ? fieldText(value) : value);
    }
    const unused = new Set(Object.keys(params));
    const use = (name) => {
        if (!(name in params))
            throw new BadArgument(`needs path.${name}.`);
        unused.delete(name);
        return params[name];
    };
    const encode = (part, name) => {
        use(name);
        if (part)
            paramText(name, part);
        if (taken?.includes(hash(part.toLowerCase())))
            return escapeAll(part);
        return escapes ? encodeParam(part).replace(RegExp(escapes, 'g'), escapeAll) : encodeParam(part);
    };
    const stem = fillPath(tokens, params, encode) || '/';
    const format = extension === true ? encodeParam(use('format')) : extension;
    for (const name of unused)
        throw new BadArgument(`cannot use path.${name}.`);
    return format ? `${stem}.${format}` : stem;
}

// prettier-ignore
function isPlainObject(value) {
    if (typeof value !== 'object' || value === null)
        return false;
    const prototype = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
}

// prettier-ignore
function isNested(value) {
    return Array.isArray(value) || (isPlainObject(value) && !hasMethod(value, 'toParam'));
}

// prettier-ignore
function isDate(value) {
    return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

// prettier-ignore
function encodeText(text) {
    return encodeURIComponent(text.toWellFormed());
}

// prettier-ignore
function queryPairs(key, value) {
    if (value === null || value === undefined)
        return [];
    if (hasMethod(value, 'toParam'))
        return queryPairs(key, value.toParam());
    if (Array.isArray(value)) {
        return value.flatMap((item, at) => queryPairs(isNested(item) ? `${key}[${at}]` : key, item));
    }
    if (isPlainObject(value)) {
        return Object.entries(value).flatMap(([name, item]) => queryPairs(`${key}[${name}]`, item));
    }
    const text = isDate(value) ? value.toISOString() : String(value);
    return [`${encodeText(key)}=${encodeText(text)}`];
}

// prettier-ignore
function withName(name, error, show) {
    if (!(error instanceof BadArgument))
        return error;
    const got = 'cause' in error ? ` Got ${show(error.cause)}.` : '';
    return new TypeError(`${name}() ${error.message}${got}`);
}

// prettier-ignore
function urlOf({ plan, settings, input }) {
    const { baseUrl = '' } = settings;
    const page = pageUrl() ?? (settings.fetch && 'http://localhost');
    try {
        if (!page && !baseUrl)
            throw new BadArgument('needs a baseUrl.');
        const path = requestPath(plan, input.path ?? {});
        const query = Object.entries(input.query ?? {})
            .flatMap((entry) => queryPairs(...entry))
            .join('&');
        return new URL(String(baseUrl).replace(/\/+$/, '') + path + (query && `?${query}`), page).href;
    }
    catch (error) {
        throw withName(plan.name.join('.'), error, String);
    }
}

// prettier-ignore
function formParts(name, value) {
    if (value === undefined || value === null)
        return [];
    if (value instanceof Blob)
        return [[name, value]];
    if (!Array.isArray(value) && !isPlainObject(value))
        return [[name, fieldText(value)]];
    return Object.entries(value).flatMap(([key, item]) => {
        const isRepeated = Array.isArray(value) && !Array.isArray(item) && !isPlainObject(item);
        return formParts(isRepeated ? name : `${name}[${key}]`, item);
    });
}

// prettier-ignore
function multipartOf(parts) {
    const boundary = crypto.getRandomValues(new Uint32Array(4)).join('-');
    const quote = (text) => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
    const chunks = parts.flatMap(([name, value]) => {
        const file = typeof value === 'string'
            ? ''
            : `; filename=${quote(value.name || 'blob')}\r\nContent-Type: ${value.type || 'application/octet-stream'}`;
        const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}${file}\r\n\r\n`;
        return [head, value, '\r\n'];
    });
    return [
        new Blob([...chunks, `--${boundary}--\r\n`]),
        `multipart/form-data; boundary=${boundary}`,
    ];
}

// prettier-ignore
function bodyOf({ plan, input: { json, form, body } }) {
    if (json !== undefined)
        return [JSON.stringify(json), plan.jsonType ?? 'application/json'];
    if (!form || form instanceof FormData)
        return [form ?? body];
    const parts = Object.entries(form).flatMap((entry) => formParts(...entry));
    if (plan.multipart || parts.some(([, value]) => value instanceof Blob))
        return multipartOf(parts);
    return [new URLSearchParams(parts)];
}

// prettier-ignore
async function headersOf({ settings, input }, own) {
    const shared = typeof settings.headers === 'function' ? await settings.headers() : settings.headers;
    const headers = new Headers();
    for (const values of [shared, own, input.headers]) {
        if (values === own)
            headers.delete('content-type');
        const entries = values instanceof Headers ? [...values] : givenEntries(values);
        for (const [name, value] of entries) {
            headers.set(name, [value].flat().map(fieldText).join(', '));
        }
    }
    const cookies = givenEntries(input.cookies).map(([name, value]) => `${name}=${encodeText(fieldText(value))}`);
    if (cookies.length > 0) {
        headers.set('cookie', cookies.concat(headers.get('cookie') ?? []).join('; '));
    }
    return headers;
}

// prettier-ignore
async function sendRequest(call, signal = call.input.signal, lastEventId = call.input.lastEventId) {
    const { plan, settings, input } = call;
    const url = urlOf(call);
    const [body, type] = bodyOf(call);
    const headers = await headersOf(call, {
        accept: plan.accept ?? 'application/json',
        'content-type': type,
        'last-event-id': lastEventId
            ? String.fromCharCode(...new TextEncoder().encode(lastEventId))
            : null,
    });
    return (settings.fetch ?? fetch)(url, {
        method: input.method ?? plan.method,
        headers,
        body,
        signal,
        redirect: plan.redirects ? 'manual' : 'follow',
        duplex: 'half',
    });
}

// prettier-ignore
class ApiError extends Error {
    constructor(message, details) {
        super(message);
        Object.assign(this, details);
    }
}

// prettier-ignore
function errorOf(plan, response, text, json) {
    const { status } = response;
    const given = (json?.error ?? json ?? {});
    const isOrions = !plan.isCustom && (given.code ?? given.status) === status;
    const sent = isOrions ? given : {};
    const title = sent.name ?? sent.title;
    const { payload = null } = sent;
    const passes = new Map([
        [title, true],
        ['*issues', Array.isArray(payload?.issues)],
        ['*error', title],
        ['*json', json !== undefined && !title],
        ['*', true],
    ]);
    const [, name, test] = plan.errors?.find((it) => it[0] === status && passes.get(it[2])) ?? [];
    const said = sent.message ?? sent.detail ?? title;
    const what = `${status} (${said ?? response.headers.get('content-type')})`;
    return new ApiError(name ? (said ?? name) : `${plan.name.join('.')}() got an unexpected ${what}`, {
        name: name ?? 'UnexpectedResponse',
        status,
        payload,
        issues: test === '*issues' ? payload?.issues : undefined,
        body: json === undefined ? text : json,
        response,
    });
}

// prettier-ignore
async function readResponse(call, response) {
    const { reads = { '2XX': 'any' } } = call.plan;
    const { status, headers } = response;
    if (response.type === 'opaqueredirect')
        return {};
    let reading = reads[status] ?? (response.ok ? reads['2XX'] : undefined);
    const isElsewhere = response.redirected && new URL(response.url).pathname !== new URL(urlOf(call)).pathname;
    if (isElsewhere && reading !== 'any' && reading !== 'blob')
        reading = undefined;
    const type = headers.get('content-type') ?? '';
    const isJson = /^[^;]*[/+]json\b/i.test(type);
    if (/^text\/event-stream/i.test(type)) {
        if (reading === 'events' || reading === 'any')
            return { isStream: true };
        await response.body?.cancel();
        return { error: errorOf(call.plan, response, '', undefined) };
    }
    if (reading === 'events' && status === 204)
        return { isStream: true };
    const isDownload = headers.has('content-disposition') || headers.has('accept-ranges');
    const isBytes = isDownload || !(isJson || /^text\//i.test(type));
    if (reading === 'any' && !response.body)
        return {};
    if (reading === 'blob' || (reading === 'any' && isBytes))
        return { data: await response.blob() };
    const text = await response.text();
    let json;
    try {
        if (isJson)
            json = JSON.parse(text);
    }
    catch {
    }
    if (reading === 'none')
        return {};
    if (reading === 'any' && !isJson)
        return { data: text };
    if (json !== undefined && (reading === 'json' || reading === 'any'))
        return { data: json };
    return { error: errorOf(call.plan, response, text, json) };
}

// prettier-ignore
async function* parseEvents(reader, position) {
    const decoder = new TextDecoder();
    let rest = '';
    let event = '';
    let data = [];
    let { id } = position;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const lines = decoder.decode(chunk.value, { stream: true }).split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop();
        for (const line of lines) {
            const [, field, value = ''] = /^([^:\r]*):? ?([^\r]*)/.exec(line) ?? [];
            if (field === 'data')
                data.push(value);
            else if (field === 'event')
                event = value;
            else if (field === 'id')
                id = value;
            else if (field === 'retry' && /^\d+$/.test(value))
                position.retry = Number(value);
            else if (line === '' || line === '\r') {
                position.id = id;
                position.failures = 0;
                if (data.length > 0)
                    yield { event: event || 'message', id, data: data.join('\n') };
                [event, data] = ['', []];
            }
        }
    }
}

// prettier-ignore
function closable(source, close) {
    return {
        close,
        next: () => source.next(),
        return() {
            close();
            return source.return(undefined);
        },
        [Symbol.asyncIterator]() {
            return this;
        },
    };
}

// prettier-ignore
function eventStream(call, first) {
    const { plan, input } = call;
    const { signal, reconnect } = input;
    const position = { id: input.lastEventId, retry: 1000, failures: 0 };
    const ended = new AbortController();
    const resumes = reconnect ?? (input.method ?? plan.method) === 'GET';
    const isJson = plan.reads?.['2XX'] === 'events';
    let reader = first.body?.getReader();
    let wake;
    const close = () => {
        ended.abort();
        wake?.();
        reader?.cancel().catch(() => undefined);
    };
    signal?.addEventListener('abort', close, { signal: ended.signal });
    if (signal?.aborted)
        close();
    async function connect() {
        const response = await sendRequest(call, ended.signal, position.id);
        const { error, isStream } = await readResponse(call, response);
        reader = isStream ? response.body?.getReader() : undefined;
        const refusal = isStream ? undefined : (error ?? errorOf(plan, response, '', undefined));
        if (refusal && response.status > 501 && response.status < 505)
            throw refusal;
        return refusal;
    }
    async function* read() {
        try {
            for (let isFirst = true; !ended.signal.aborted; isFirst = false) {
                let refusal;
                try {
                    if (!isFirst)
                        refusal = await connect();
                    if (reader) {
                        for await (const event of parseEvents(reader, position)) {
                            if (ended.signal.aborted)
                                break;
                            yield isJson ? { ...event, data: JSON.parse(event.data) } : event;
                        }
                    }
                    if (!refusal && !(reconnect && reader))
                        break;
                }
                catch (error) {
                    if (ended.signal.aborted)
                        break;
                    const givesUp = !resumes || (!reconnect && ++position.failures > 5);
                    if (givesUp || error instanceof SyntaxError)
                        throw error;
                }
                if (refusal)
                    throw refusal;
                if (ended.signal.aborted)
                    break;
                await new Promise((resolve) => {
                    const timer = setTimeout(resolve, position.retry);
                    wake = () => resolve(clearTimeout(timer));
                });
            }
            signal?.throwIfAborted();
        }
        finally {
            close();
        }
    }
    return closable(read(), close);
}

// prettier-ignore
async function resultOf(call) {
    const response = await sendRequest(call);
    const { data, error, isStream } = await readResponse(call, response);
    return {
        data: isStream ? eventStream(call, response) : data,
        error,
        status: response.status,
        response,
    };
}

// prettier-ignore
function functionFor(plan, settings, connect) {
    const taking = (run) => (input = {}) => run({ plan, settings, input });
    if (connect && plan.method === 'WS')
        return taking(connect);
    return Object.assign(taking(resultOf), {
        asResponse: taking(sendRequest),
        orThrow: taking(async (call) => {
            const { data, error } = await resultOf(call);
            if (error)
                throw error;
            return data;
        }),
    });
}

// prettier-ignore
function buildClient(plans, settings = {}, connect) {
    const root = {};
    for (const plan of plans) {
        let owner = root;
        for (const [at, key] of plan.name.entries()) {
            if (!{}.propertyIsEnumerable.call(owner, key)) {
                const value = at === plan.name.length - 1 ? functionFor(plan, settings, connect) : {};
                Object.defineProperty(owner, key, {
                    value,
                    enumerable: true,
                    writable: true,
                    configurable: true,
                });
            }
            owner = owner[key];
        }
    }
    return root;
}

// prettier-ignore
async function openChannel(call) {
    const { plan, settings, input } = call;
    const { signal } = input;
    const subject = `${plan.name.join('.')}()`;
    const url = urlOf(call).replace('http', 'ws');
    const options = pageUrl() ? [] : { headers: Object.fromEntries(await headersOf(call)) };
    signal?.throwIfAborted();
    const socket = new (settings.WebSocket ?? WebSocket)(url, options);
    const queue = [];
    let end;
    let isLeft = false;
    let wake;
    const change = () => new Promise((resolve) => (wake = resolve));
    const finish = (how) => {
        end ??= how;
        signal?.removeEventListener('abort', close);
        wake?.();
    };
    const close = () => {
        isLeft = true;
        finish({ code: 1000, reason: '' });
        socket.close(1000);
    };
    socket.onopen = () => wake?.();
    socket.onmessage = ({ data }) => {
        queue.push(data);
        wake?.();
    };
    socket.onclose = finish;
    socket.onerror = () => finish({ code: 1006, reason: '' });
    signal?.addEventListener('abort', close);
    await change();
    signal?.throwIfAborted();
    if (end?.code === 1006)
        throw new TypeError(`${subject} could not connect.`);
    async function* read() {
        try {
            while (!isLeft && (queue.length > 0 || !end)) {
                if (queue.length === 0)
                    await change();
                else
                    yield plan.parses ? JSON.parse(queue.shift()) : queue.shift();
            }
            signal?.throwIfAborted();
            const { code, reason } = end;
            if (isLeft || code === 1000 || code === 1005)
                return;
            const rule = plan.errors?.find((it) => it[0] === code && [reason, '*'].includes(it[2]));
            const details = { name: rule?.[1] ?? 'ConnectionClosed', status: code };
            throw new ApiError(reason || `${subject} was closed with code ${code}.`, details);
        }
        finally {
            close();
        }
    }
    const send = (message) => {
        if (socket.readyState !== 1)
            throw new TypeError(`${subject} is closed.`);
        socket.send(plan.stringifies ? JSON.stringify(message) : message);
    };
    return { ...closable(read(), close), send };
}

// prettier-ignore
const PLANS = [
  {"name":["items","create"],"method":"POST","tokens":[{"type":"text","value":"/items"}],"reads":{"2XX":"json"},"errors":[[400,"ValidationError","*issues"],[400,"BadRequest","*error"],[413,"PayloadTooLarge","*error"],[415,"UnsupportedMediaType","*error"]]},
  {"name":["items","delete"],"method":"DELETE","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"accept":"text/plain;q=0.9, application/problem+json","reads":{"2XX":"blob"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"]]},
  {"name":["items","feed"],"method":"GET","tokens":[{"type":"text","value":"/items/feed"}],"accept":"text/event-stream;q=0.9, application/problem+json","reads":{"2XX":"events"}},
  {"name":["items","feed","connect"],"method":"WS","tokens":[{"type":"text","value":"/items/feed"}],"errors":[[4503,"FeedUnavailable","Feed Unavailable"]],"parses":true,"stringifies":false},
  {"name":["items","index"],"method":"GET","tokens":[{"type":"text","value":"/items"}],"reads":{"2XX":"json"}},
  {"name":["items","show"],"method":"GET","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"escapes":"[.]","taken":[2872403493],"reads":{"2XX":"json"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"]]},
  {"name":["items","update"],"method":"PATCH","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"reads":{"2XX":"json"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"NothingToUpdate","Nothing To Update"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"],[413,"PayloadTooLarge","*error"],[415,"UnsupportedMediaType","*error"]]},
];

// prettier-ignore
export function createClient(options) { return buildClient(PLANS, options, openChannel); }

// prettier-ignore
export { ApiError };
