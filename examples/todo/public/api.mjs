// Written by `orion client`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
function givenEntries(values) {
    return Object.entries(values ?? {}).filter(([, value]) => value !== undefined && value !== null);
}

// prettier-ignore
function isPlainObject(value) {
    if (typeof value !== 'object' || value === null)
        return false;
    const prototype = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
}

// prettier-ignore
function fieldText(value) {
    return value instanceof Date ? value.toISOString() : String(value);
}

// prettier-ignore
function formParts(name, value) {
    if (!Array.isArray(value) && !isPlainObject(value)) {
        return [[name, value instanceof Blob ? value : fieldText(value)]];
    }
    return givenEntries(value).flatMap(([key, item]) => formParts(Array.isArray(value) && !Array.isArray(item) && !isPlainObject(item)
        ? name
        : `${name}[${key}]`, item));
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
    const parts = givenEntries(form).flatMap((entry) => formParts(...entry));
    if (plan.multipart || parts.some(([, value]) => value instanceof Blob))
        return multipartOf(parts);
    return [new URLSearchParams(parts)];
}

// prettier-ignore
function encodeText(text) {
    return encodeURIComponent(text.toWellFormed());
}

// prettier-ignore
async function headersOf({ settings, input }, own) {
    const shared = typeof settings.headers === 'function' ? await settings.headers() : settings.headers;
    const headers = new Headers();
    for (const values of [shared, own, input.headers]) {
        if (values === own)
            headers.delete('content-type');
        for (const [name, value] of values instanceof Headers ? values : givenEntries(values)) {
            headers.set(name, [value].flat().map(fieldText).join(', '));
        }
    }
    for (const [name, value] of givenEntries(input.cookies)) {
        headers.set('cookie', [`${name}=${encodeText(fieldText(value))}`, headers.get('cookie') ?? []].flat().join('; '));
    }
    return headers;
}

// prettier-ignore
function pageUrl() {
    return globalThis.location?.href;
}

// prettier-ignore
function messageFor(plan, problem) {
    return `${plan.name}() ${problem}.`;
}

// prettier-ignore
function isRoutable(text) {
    return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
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
function requestPath(plan, given) {
    const { tokens, extension, escapes, taken } = plan;
    const params = Object.create(null);
    const refuse = (name) => {
        throw new TypeError(messageFor(plan, name in params ? `cannot use "${params[name]}" for path.${name}` : `needs path.${name}`));
    };
    for (const [name, value] of givenEntries(given)) {
        params[name] = fieldText(value);
        if (Number.isNaN(value) || (typeof value === 'object' && !(value instanceof Date))) {
            refuse(name);
        }
    }
    const unused = { ...params };
    const use = (name, part) => {
        const text = part || params[name];
        delete unused[name];
        return text && isRoutable(text) ? text : refuse(name);
    };
    const encode = (part, name) => {
        use(name, part);
        if (taken?.includes(hash(part.toLowerCase())))
            return escapeAll(part);
        return escapes ? encodeParam(part).replace(RegExp(escapes, 'g'), escapeAll) : encodeParam(part);
    };
    const stem = fillPath(tokens, params, encode) || '/';
    const format = extension === true ? encodeParam(use('format')) : extension;
    for (const name in unused)
        refuse(name);
    return format ? `${stem}.${format}` : stem;
}

// prettier-ignore
function hasMethod(value, name) {
    return (typeof value === 'object' &&
        value !== null &&
        typeof value[name] === 'function');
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
function urlOf({ plan, settings, input }) {
    const { baseUrl = '' } = settings;
    const page = pageUrl() ?? (settings.fetch && 'http://localhost');
    if (!page && !baseUrl)
        throw new TypeError(messageFor(plan, 'needs a baseUrl'));
    const path = requestPath(plan, input.path);
    const query = givenEntries(input.query)
        .flatMap((entry) => queryPairs(...entry))
        .join('&');
    return new URL(String(baseUrl).replace(/\/+$/, '') + path + (query && `?${query}`), page).href;
}

// prettier-ignore
async function sendRequest(call) {
    const { plan, settings, input } = call;
    const { signal, lastEventId } = input;
    const [body, type] = bodyOf(call);
    const headers = await headersOf(call, {
        accept: plan.accept ?? 'application/json',
        'content-type': type,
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

// prettier-ignore
class ApiError extends Error {
}

// prettier-ignore
function errorOf(plan, response, text = '', json) {
    const { status } = response;
    const given = (json?.error ?? json ?? {});
    const sent = !plan.isCustom && (given.code ?? given.status) === status ? given : {};
    const { name: title = sent.title, message = sent.detail, payload = null } = sent;
    const passes = {
        '*issues': Array.isArray(payload?.issues),
        '*error': title,
        '*json': json !== undefined && !title,
        '*': true,
    };
    const [, name, test] = plan.errors?.find((it) => it[0] === status && (it[2] === title || passes[it[2]])) ?? [];
    const reason = message ?? title ?? name ?? response.headers.get('content-type');
    return Object.assign(new ApiError(name ? reason : messageFor(plan, `got an unexpected ${status} (${reason})`)), {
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
    const { plan } = call;
    const { reads = { '2XX': 'auto' } } = plan;
    const { status, headers } = response;
    if (response.type === 'opaqueredirect')
        return {};
    let reading = reads[status] ?? (response.ok && reads['2XX']);
    if (response.redirected &&
        new URL(response.url).pathname !== new URL(urlOf(call)).pathname &&
        reading !== 'auto' &&
        reading !== 'blob') {
        reading = false;
    }
    const type = headers.get('content-type') ?? '';
    const isJson = /^[^;]*[/+]json\b/i.test(type);
    const isStream = /^text\/event-stream/i.test(type);
    if (reading === 'auto') {
        if (isStream)
            return { isStream };
        if (status === 204)
            return {};
        if (headers.has('content-disposition') || headers.has('accept-ranges'))
            reading = 'blob';
        else if (isJson)
            reading = 'json';
        else if (/^text\//i.test(type))
            return { data: await response.text() };
        else
            reading = 'blob';
    }
    if (reading === 'events' && (isStream || status === 204))
        return { isStream: true };
    if (isStream) {
        await response.body?.cancel();
        return { error: errorOf(plan, response) };
    }
    if (reading === 'blob')
        return { data: await response.blob() };
    const text = await response.text();
    if (reading === 'none' || (reading && !text && plan.mayBeEmpty))
        return {};
    let json;
    try {
        if (isJson) {
            json = JSON.parse(text);
            if (reading === 'json')
                return { data: json };
        }
    }
    catch {
    }
    return { error: errorOf(plan, response, text, json) };
}

// prettier-ignore
function closable(signal, read, stop) {
    const controller = new AbortController();
    const closed = controller.signal;
    const source = read(closed);
    const close = () => {
        controller.abort();
        stop();
    };
    signal?.addEventListener('abort', close, { signal: closed });
    if (signal?.aborted)
        close();
    return {
        close,
        async next() {
            try {
                const result = await source.next();
                if (!result.done && !closed.aborted)
                    return result;
            }
            catch (error) {
                if (!closed.aborted) {
                    close();
                    throw error;
                }
            }
            signal?.throwIfAborted();
            close();
            return { done: true, value: undefined };
        },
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
function eventStream(call, response) {
    const { plan, input } = call;
    const { reconnect } = input;
    const resumes = reconnect ?? (input.method ?? plan.method) === 'GET';
    let reader = response.body?.getReader();
    let { lastEventId } = input;
    let retry = 1000;
    let failures = 0;
    let wake;
    async function* parse() {
        const decoder = new TextDecoder();
        let text = '';
        let rest = '';
        let event = '';
        let data = '';
        let id = lastEventId;
        for (let chunk; (chunk = (await reader?.read())?.value);) {
            const endedInCr = text.endsWith('\r');
            text = decoder.decode(chunk, { stream: true });
            const lines = (endedInCr ? text.replace(/^\n/, '') : text).split(/\r\n|\r|\n/);
            lines[0] = rest + lines[0];
            rest = lines.pop();
            for (const line of lines) {
                const [, field, value] = /([^:]*):? ?(.*)/s.exec(line);
                if (field === 'data')
                    data += `\n${value}`;
                if (field === 'event')
                    event = value;
                if (field === 'id' && !value.includes('\0'))
                    id = value;
                if (field === 'retry' && /^\d+$/.test(value))
                    retry = +value;
                if (line)
                    continue;
                lastEventId = id;
                failures = 0;
                if (data) {
                    yield {
                        event: event || 'message',
                        id,
                        data: plan.parses ? JSON.parse(data) : data.slice(1),
                    };
                }
                event = data = '';
            }
        }
    }
    async function* read(closed) {
        for (let isFirst = true; !closed.aborted; isFirst = false) {
            try {
                if (!isFirst) {
                    response = await sendRequest({
                        ...call,
                        input: { ...input, signal: closed, lastEventId },
                    });
                    const { error, isStream } = await readResponse(call, response);
                    if (!isStream)
                        throw error ?? errorOf(plan, response);
                    reader = response.body?.getReader();
                }
                yield* parse();
                if (!reconnect || response.status === 204)
                    return;
            }
            catch (error) {
                if (error instanceof ApiError && (response.status < 502 || response.status > 504)) {
                    throw error;
                }
                if (error instanceof SyntaxError || !resumes || (!reconnect && ++failures > 5))
                    throw error;
            }
            if (closed.aborted)
                return;
            await new Promise((resolve) => {
                const timer = setTimeout(resolve, retry);
                wake = () => resolve(clearTimeout(timer));
            });
        }
    }
    return closable(input.signal, read, () => {
        wake?.();
        reader?.cancel().catch(() => undefined);
    });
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
function functionFor(plan, settings) {
    const bind = (run) => (input = {}) => run({ plan, settings, input });
    if (plan.connect)
        return bind(plan.connect);
    return Object.assign(bind(resultOf), {
        asResponse: bind(sendRequest),
        orThrow: bind(async (call) => {
            const { data, error } = await resultOf(call);
            if (error)
                throw error;
            return data;
        }),
    });
}

// prettier-ignore
function buildClient(tree, settings = {}, owner = {}) {
    for (const [key, plan, nested = []] of tree) {
        Object.defineProperty(owner, key, {
            value: buildClient(nested, settings, plan ? functionFor(plan, settings) : {}),
            enumerable: true,
            writable: true,
            configurable: true,
        });
    }
    return owner;
}

// prettier-ignore
async function openChannel(call) {
    const { plan, settings, input } = call;
    const { signal } = input;
    const options = pageUrl() ? [] : { headers: Object.fromEntries(await headersOf(call)) };
    signal?.throwIfAborted();
    const socket = new (settings.WebSocket ?? WebSocket)(urlOf(call).replace('http', 'ws'), options);
    const queue = [];
    let wake;
    const push = (event) => {
        queue.push(event);
        wake?.();
    };
    const take = async () => {
        if (!queue[0])
            await new Promise((resolve) => (wake = resolve));
        return queue.shift();
    };
    socket.onopen = socket.onmessage = socket.onerror = socket.onclose = push;
    async function* read() {
        for (;;) {
            const { type, data, code = 1006, reason } = await take();
            if (code === 1000 || code === 1005)
                return;
            if (type !== 'message') {
                const rule = plan.errors?.find((it) => it[0] === code && [reason, '*'].includes(it[2]));
                throw Object.assign(new ApiError(reason || messageFor(plan, `is closed (${code})`)), {
                    name: rule?.[1] ?? 'ConnectionClosed',
                    status: code,
                });
            }
            yield plan.parses ? JSON.parse(data) : data;
        }
    }
    const channel = closable(signal, read, () => {
        push({});
        socket.close(1000);
    });
    if ((await take()).type !== 'open') {
        channel.close();
        signal?.throwIfAborted();
        throw new TypeError(messageFor(plan, 'could not connect'));
    }
    return {
        ...channel,
        send(message) {
            if (socket.readyState !== 1)
                throw new TypeError(messageFor(plan, 'is closed'));
            socket.send(plan.stringifies ? JSON.stringify(message) : message);
        },
    };
}

// prettier-ignore
const PLANS = [
  ["items", null, [
    ["create", {"name":"items.create","tokens":[{"type":"text","value":"/items"}],"method":"POST","reads":{"2XX":"json"},"errors":[[400,"ValidationError","*issues"],[400,"BadRequest","*error"],[413,"PayloadTooLarge","*error"],[415,"UnsupportedMediaType","*error"]]}],
    ["delete", {"name":"items.delete","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"method":"DELETE","accept":"text/plain;q=0.9, application/problem+json","reads":{"2XX":"blob"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"]]}],
    ["feed", {"name":"items.feed","tokens":[{"type":"text","value":"/items/feed"}],"method":"GET","parses":true,"accept":"text/event-stream;q=0.9, application/problem+json","reads":{"2XX":"events"}}, [
      ["connect", {"name":"items.feed.connect","tokens":[{"type":"text","value":"/items/feed"}],"errors":[[4503,"FeedUnavailable","Feed Unavailable"]],"parses":true,"connect":openChannel}],
    ]],
    ["index", {"name":"items.index","tokens":[{"type":"text","value":"/items"}],"method":"GET","reads":{"2XX":"json"}}],
    ["show", {"name":"items.show","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"escapes":"[.]","taken":[2872403493],"method":"GET","reads":{"2XX":"json"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"]]}],
    ["update", {"name":"items.update","tokens":[{"type":"text","value":"/items/"},{"type":"param","name":"id"}],"method":"PATCH","reads":{"2XX":"json"},"errors":[[404,"ItemNotFound","Item Not Found"],[400,"NothingToUpdate","Nothing To Update"],[400,"ValidationError","*issues"],[400,"BadRequest","*error"],[413,"PayloadTooLarge","*error"],[415,"UnsupportedMediaType","*error"]]}],
  ]],
];

// prettier-ignore
export function createClient(options) { return buildClient(PLANS, options); }

// prettier-ignore
export { ApiError };
