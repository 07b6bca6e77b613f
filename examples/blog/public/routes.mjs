// Written by `orion helpers`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
/** A helper was called wrongly. The message lacks only the helper's name. */
class BadArgument extends TypeError {
}

// prettier-ignore
function readArguments(route, args) {
    const { required = [], optional = [], hostParams = [], keep = [] } = route;
    const last = args.at(-1);
    const options = isPlainObject(last) && !hasToParam(last) ? last : undefined;
    const values = options ? args.slice(0, -1) : args;
    const all = [...required, ...optional];
    const names = values.length < required.length ? all.filter((it) => !keep.includes(it)) : all;
    const call = { params: Object.create(null), dropped: [], tail: '' };
    for (const [at, value] of values.entries()) {
        const name = names[at];
        if (value === null && name !== undefined)
            call.dropped.push(name);
        if (value === undefined || value === null)
            continue;
        if (name === undefined) {
            throw new BadArgument(`got too many values. It takes ${names.join(', ') || 'none'}.`);
        }
        call.params[name] = paramText(name, value);
    }
    const pairs = [];
    let fragment = '';
    for (const [key, value] of Object.entries(options ?? {})) {
        if (value === null)
            call.dropped.push(key);
        if (value === undefined || value === null)
            continue;
        if (all.includes(key) || hostParams.includes(key)) {
            if (key in call.params)
                throw new BadArgument(`got ${key} twice.`);
            call.params[key] = paramText(key, value);
        }
        else if (key === 'format' && route.formats)
            call.format = textOf(key, value);
        else if (key === 'anchor')
            fragment = encodeText(textOf(key, value));
        else if (key === 'query' && isPlainObject(value)) {
            pairs.push(...Object.entries(value).flatMap((entry) => queryPairs(...entry)));
        }
        else
            pairs.push(...queryPairs(key, value));
    }
    call.tail = (pairs.length > 0 ? `?${pairs.join('&')}` : '') + (fragment && `#${fragment}`);
    return call;
}

// prettier-ignore
function paramText(name, value) {
    const text = textOf(name, value);
    if (!isRoutable(text))
        throw unusableValue(name, text);
    return text;
}

// prettier-ignore
function isRoutable(text) {
    return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
}

// prettier-ignore
function textOf(name, given) {
    const value = hasToParam(given) ? given.toParam() : given;
    if (typeof value === 'string')
        return value;
    if (typeof value === 'bigint' || Number.isFinite(value))
        return String(value);
    const got = Object(value) === value ? 'an object' : String(value);
    throw new BadArgument(`needs a string, a number or an object with toParam() for ${name}. Got ${got}.`);
}

// prettier-ignore
function unusableValue(name, text) {
    return new BadArgument(`cannot use ${JSON.stringify(text)} for ${name}: no URL would route back to it.`);
}

// prettier-ignore
function queryPairs(key, value) {
    if (value === null || value === undefined)
        return [];
    if (hasToParam(value))
        return queryPairs(key, value.toParam());
    if (Array.isArray(value)) {
        return value.flatMap((item, at) => {
            const isNested = Array.isArray(item) || (isPlainObject(item) && !hasToParam(item));
            return queryPairs(isNested ? `${key}[${at}]` : key, item);
        });
    }
    if (isPlainObject(value)) {
        return Object.entries(value).flatMap(([name, item]) => queryPairs(`${key}[${name}]`, item));
    }
    // Not `instanceof`: the date may come from another frame.
    const isDate = Object.prototype.toString.call(value) === '[object Date]';
    const text = isDate ? value.toISOString() : String(value);
    return [`${encodeText(key)}=${encodeText(text)}`];
}

// prettier-ignore
function encodeText(text) {
    return encodeURIComponent(text.toWellFormed());
}

// prettier-ignore
function isPlainObject(value) {
    if (typeof value !== 'object' || value === null)
        return false;
    const prototype = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
}

// prettier-ignore
function hasToParam(value) {
    return (typeof value === 'object' && typeof value?.toParam === 'function');
}

// prettier-ignore
/** 32-bit FNV-1a. */
function hash(word) {
    let sum = 0x811c9dc5;
    for (let at = 0; at < word.length; at++)
        sum = Math.imul(sum ^ word.charCodeAt(at), 0x1000193);
    return sum >>> 0;
}

// prettier-ignore
/** A hashed word matters only if the text has it, and then the text can tell us what it is. */
function exec(test, text) {
    if (test instanceof RegExp)
        return test.exec(text);
    const source = test.parts.map((part) => {
        if (typeof part === 'string')
            return part;
        const [length, wanted] = part;
        for (let at = 0; at + length <= text.length; at++) {
            const word = text.slice(at, at + length);
            const found = hash(test.flags.includes('i') ? word.toLowerCase() : word) === wanted;
            if (found && /^[\p{L}\p{N}]+$/u.test(word))
                return word;
        }
        return '(?!)';
    });
    return new RegExp(source.join(''), test.flags).exec(text);
}

// prettier-ignore
function takes({ tests }, name) {
    return tests.every((anyOf) => anyOf.some((test) => exec(test, name)));
}

// prettier-ignore
/** The path without its extension, if that is one of these. */
function stemOf(path, extensions) {
    const { dotted, strict, sensitive } = extensions;
    const trimmed = strict ? path : path.replace(/\/$/, '');
    const lastSegment = trimmed.lastIndexOf('/') + 1;
    const lastDot = trimmed.lastIndexOf('.');
    for (const dot of [trimmed.lastIndexOf('.', lastDot - 1), lastDot]) {
        if (dot < lastSegment || (dot === lastSegment && dot > 1))
            continue;
        const name = sensitive ? trimmed.slice(dot + 1) : trimmed.slice(dot + 1).toLowerCase();
        const isWhole = dot === lastDot || (dotted && exec(dotted, name));
        if (isWhole && takes(extensions, name))
            return trimmed.slice(0, dot);
    }
    return undefined;
}

// prettier-ignore
/** The params that the server would find in a path, if it fits. */
function read(reader, written) {
    const { pattern, keys = [], startsOptional, extensions } = reader;
    const capture = (path) => exec(pattern, path) ??
        (startsOptional && /^\/\/?$/.test(path) ? exec(pattern, path.slice(1)) : null);
    const path = written.replaceAll("'", '%27');
    const stem = extensions && stemOf(path, extensions);
    const found = (stem !== undefined && capture(stem)) || capture(path);
    if (!found)
        return undefined;
    const params = Object.create(null);
    for (const [at, raw] of found.slice(1).entries()) {
        if (raw !== undefined)
            params[keys[at]] = decode(raw);
    }
    return params;
}

// prettier-ignore
function decode(raw) {
    try {
        return decodeURIComponent(raw);
    }
    catch {
        return undefined;
    }
}

// prettier-ignore
/** From the plainest. An escape keeps a value from being read as a separator, extension or literal. */
const ENCODERS = [
    (value) => encodeURIComponent(value),
    (value) => encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll),
    ([first = '', ...rest]) => escapeAll(first) + encodeURIComponent(rest.join('')),
    escapeAll,
];

// prettier-ignore
/** Writes a route's path so that it routes back to the same params. */
function write(writer, params, format) {
    const { tokens = [], reader, rivals = [], twins = [] } = writer;
    const names = namesIn(tokens);
    let likely;
    let faithful;
    for (const encode of ENCODERS) {
        const path = (fill(tokens, params, encode) || '/') + (format === undefined ? '' : `.${format}`);
        if (reader && !readsBack(reader, path, names, params))
            continue;
        faithful ??= path;
        if (format === undefined && twins.some((it) => stemOf(path, it) !== undefined))
            continue;
        const takers = rivals.filter((rival) => {
            const found = read(rival, path);
            return found && !failedCheck(rival.checks, found);
        });
        if (takers.length === 0)
            return path;
        if (takers.every(({ unsure }) => unsure))
            likely ??= path;
    }
    const best = likely ?? faithful;
    if (best !== undefined)
        return best;
    const given = names.filter((name) => params[name] !== undefined);
    throw unusableValue(given.join(' and '), given.map((name) => params[name]).join(' and '));
}

// prettier-ignore
function failedCheck(checks, params) {
    return checks?.find(({ name, test }) => params[name] !== undefined && !exec(test, params[name]));
}

// prettier-ignore
function readsBack(reader, path, names, params) {
    if (/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path))
        return false;
    const found = read(reader, path);
    return found !== undefined && names.every((name) => found[name] === params[name]);
}

// prettier-ignore
function fill(tokens, params, encode) {
    const parts = tokens.map((token) => {
        if (typeof token === 'string')
            return token;
        if (Array.isArray(token))
            return isFilled(token, params) ? fill(token, params, encode) : '';
        if ('param' in token)
            return encode(params[token.param] ?? '');
        return (params[token.glob] ?? '').split('/').map(encode).join('/').replace(/^\//, '%2F');
    });
    return parts.join('');
}

// prettier-ignore
/** A group is kept only if it has params and all are given. */
function isFilled(group, params) {
    const own = namesIn(group.filter((token) => !Array.isArray(token)));
    return own.length > 0
        ? own.every((name) => params[name] !== undefined)
        : group.some((token) => Array.isArray(token) && isFilled(token, params));
}

// prettier-ignore
function namesIn(tokens) {
    return tokens.flatMap((token) => {
        if (typeof token === 'string')
            return [];
        if (Array.isArray(token))
            return namesIn(token);
        return 'param' in token ? token.param : token.glob;
    });
}

// prettier-ignore
function escapeAll(text) {
    const escape = (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
    return Array.from(new TextEncoder().encode(text), escape).join('');
}

// prettier-ignore
function parseOrigin(text) {
    if (!/^https?:\/\/./i.test(String(text)))
        return undefined;
    const { protocol, hostname, port, pathname } = new URL(String(text));
    return {
        secure: protocol === 'https:',
        hostname: hostname.replace(/\.$/, ''),
        port,
        path: pathname.replace(/\/$/, ''),
    };
}

// prettier-ignore
function formatOrigin({ secure, hostname, port, path }, scheme) {
    const shownPort = port === '' || port === (secure ? '443' : '80') ? '' : `:${port}`;
    return `${scheme}${secure ? 's' : ''}://${hostname}${shownPort}${path}`;
}

// prettier-ignore
/** Moves an origin to where a route's host or subdomain wants it. `value` gives a capture's label. */
function moveToHost(origin, { part, templates = [], names = [], namesWithPort = [] }, offset, given, value) {
    const current = part === 'host' ? origin.hostname : subdomainOf(origin.hostname, offset);
    const port = origin.port || (origin.secure ? '443' : '80');
    const named = templates
        .flatMap(({ labels = [] }) => labels)
        .filter((label) => label.startsWith(':') && given[label.slice(1)] !== undefined);
    const fits = names.some((it) => it.test(current)) ||
        namesWithPort.some((it) => it.test(`${current}:${port}`));
    const template = templates.find(({ labels = [] }) => named.every((it) => labels.includes(it))) ?? templates[0];
    if ((fits && named.length === 0) || template === undefined)
        return origin;
    const labels = (template.labels ?? []).map((it) => it.startsWith(':') ? value(it.slice(1)) : it);
    const domain = part === 'host' ? [] : [domainOf(origin.hostname, current)];
    if (domain.some(isAddress))
        return origin;
    const hostname = [...labels, ...domain].join('.');
    return { ...origin, hostname, port: template.port || origin.port };
}

// prettier-ignore
function subdomainOf(hostname, offset) {
    if (isAddress(hostname))
        return '';
    const labels = hostname.split('.');
    const count = labels.length - (hostname.endsWith('.localhost') ? 1 : offset);
    return labels.slice(0, Math.max(count, 0)).join('.');
}

// prettier-ignore
function domainOf(hostname, subdomain) {
    if (hostname === '127.0.0.1' || hostname === '[::1]')
        return 'localhost';
    return subdomain === '' ? hostname : hostname.slice(subdomain.length + 1);
}

// prettier-ignore
function isAddress(hostname) {
    return /^(?:\d+\.){3}\d+$|\]$/.test(hostname);
}

// prettier-ignore
/** What the server would know from the request. */
const settings = {};

// prettier-ignore
/** How each setting is read. One that is `undefined` goes back to its default. */
const SETTINGS = {
    origin(value = null) {
        const origin = parseOrigin(String(value));
        if (origin || value === null)
            return origin;
        throw new BadArgument("needs an origin such as 'https://example.com'.");
    },
    prefix(value = '') {
        const isPath = typeof value === 'string' && /^(?:\/[^/\\?#\s]+)*\/?$/.test(value);
        if (isPath)
            return value.replace(/\/$/, '');
        throw new BadArgument("needs a prefix such as '/blog'.");
    },
    params(value = {}) {
        if (!isPlainObject(value))
            throw new BadArgument('needs an object for params.');
        const params = Object.create(null);
        for (const [name, it] of Object.entries(value)) {
            if (it !== undefined && it !== null)
                params[name] = textOf(name, it);
        }
        return params;
    },
    subdomainOffset(value = 2) {
        if (Number.isInteger(value) && Number(value) >= 0)
            return Number(value);
        throw new BadArgument('needs a whole number for subdomainOffset.');
    },
};

// prettier-ignore
export function configure(changes) {
    const entries = naming('configure', () => {
        if (!isPlainObject(changes))
            throw new BadArgument('takes an object.');
        return Object.entries(changes).map(([key, value]) => {
            if (Object.hasOwn(SETTINGS, key))
                return [key, SETTINGS[key](value)];
            throw new BadArgument(`takes ${Object.keys(SETTINGS).join(', ')}. Got ${key}.`);
        });
    });
    Object.assign(settings, Object.fromEntries(entries));
}

// prettier-ignore
/** Puts the name of the function that was called wrongly in front of the error. */
function naming(name, work) {
    try {
        return work();
    }
    catch (error) {
        throw error instanceof BadArgument ? new TypeError(`${name}() ${error.message}`) : error;
    }
}

// prettier-ignore
function pathTo(name, route, args) {
    return naming(name, () => pathOf(route, readArguments(route, args)));
}

// prettier-ignore
function urlTo(name, route, args) {
    return naming(name, () => {
        const call = readArguments(route, args);
        const origin = originOf(route, call);
        return formatOrigin(origin, route.websocket ? 'ws' : 'http') + pathOf(route, call);
    });
}

// prettier-ignore
function originOf(route, { params }) {
    const label = (name) => {
        const value = params[name] ?? settings.params?.[name];
        if (value === undefined)
            throw new BadArgument(`needs ${name}, for the host.`);
        if (!/^[\w-]+$/.test(value))
            throw unusableValue(name, value);
        return value.toLowerCase();
    };
    const { location } = globalThis;
    const nowhere = { secure: false, hostname: '', port: '', path: '' };
    let origin = settings.origin ?? parseOrigin(route.origin ?? location?.origin) ?? nowhere;
    for (const host of route.hosts ?? []) {
        if (host.part === 'subdomain' && origin === nowhere)
            break;
        origin = moveToHost(origin, host, settings.subdomainOffset ?? 2, params, label);
    }
    if (origin !== nowhere)
        return origin;
    throw new BadArgument('needs an origin outside a page. Use configure({ origin }).');
}

// prettier-ignore
function pathOf(route, { params, dropped, format = route.format, tail }) {
    const { required = [], optional = [], keep = [], defaults = {}, checks, formatChoice } = route;
    for (const name of keep) {
        const value = settings.params?.[name];
        if (value === undefined || dropped.includes(name) || !isRoutable(value))
            continue;
        const own = checks?.filter((check) => check.name === name);
        if (!failedCheck(own, { [name]: value }))
            params[name] ??= value;
    }
    for (const name of required) {
        if (Object.hasOwn(defaults, name))
            params[name] ??= defaults[name];
        if (params[name] === undefined)
            throw new BadArgument(`needs ${name}.`);
    }
    const failed = failedCheck(checks, params);
    if (failed) {
        const { name, demand } = failed;
        throw new BadArgument(`was given a value that its route refuses: ${name} must ${demand}.`);
    }
    if (format === undefined && formatChoice) {
        throw new BadArgument(`needs a format: ${formatChoice}.`);
    }
    const path = write(writerFor(route, format), params, format);
    if (!/^\/(?!\/)/.test(path)) {
        const missing = optional.filter((name) => params[name] === undefined).join(' or ');
        throw new BadArgument(`needs ${missing || 'another path'}: ${JSON.stringify(path)} would lead to another site. ` +
            "An optional segment takes its slash with it, as in '{/:locale}/:slug'.");
    }
    const { prefix = '' } = settings;
    return (path === '/' ? prefix || path : prefix + path) + tail;
}

// prettier-ignore
function writerFor({ writer, formats }, format) {
    if (format === undefined)
        return writer;
    const taker = formats?.find(({ extensions }) => takes(extensions, format));
    if (taker === undefined || !/^[\w+.-]+$/.test(format))
        throw unusableValue('format', format);
    return taker.writer;
}

// prettier-ignore
const extensions1 = { tests: [[/^(?:html|json|htm)$/]], sensitive: true };

// prettier-ignore
const writer2 = { tokens: [["/", { param: "locale" }], "/posts/", { param: "postId" }, "/comments/live"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/live|\/posts\/([^\/]+)\/comments\/live)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true, extensions: extensions1 } };

// prettier-ignore
const route3 = { required: ["postId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer2, formats: [{ extensions: extensions1, writer: writer2 }], websocket: true };

// prettier-ignore
const extensions4 = { tests: [[{ parts: ["^(?:", [4, 3614812112], "|", [4, 916562499], "|", [3, 126868124], ")$"], flags: "" }]], sensitive: true };

// prettier-ignore
const writer5 = { tokens: [["/", { param: "locale" }], "/posts/", { param: "postId" }, "/comments"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments|\/posts\/([^\/]+)\/comments)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true, extensions: extensions1 }, twins: [extensions4] };

// prettier-ignore
const route6 = { required: ["postId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer5, formats: [{ extensions: extensions1, writer: writer5 }] };

// prettier-ignore
const writer7 = { tokens: [["/", { param: "locale" }], "/posts/", { param: "postId" }, "/comments/", { param: "commentId" }], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/([^\/]+)|\/posts\/([^\/]+)\/comments\/([^\/]+))(?:\/$)?$/, keys: ["locale", "postId", "commentId", "postId", "commentId"], startsOptional: true, extensions: extensions1 } };

// prettier-ignore
const route8 = { required: ["postId", "commentId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer7, formats: [{ extensions: extensions1, writer: writer7 }] };

// prettier-ignore
const writer9 = { tokens: [["/", { param: "locale" }], "/posts/", { param: "postId" }, "/comments/events"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/events|\/posts\/([^\/]+)\/comments\/events)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true } };

// prettier-ignore
const route10 = { required: ["postId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer9 };

// prettier-ignore
export function livePostCommentsPath(...args) { return pathTo('livePostCommentsPath', route3, args); }

// prettier-ignore
export function livePostCommentsUrl(...args) { return urlTo('livePostCommentsUrl', route3, args); }

// prettier-ignore
export function postCommentsPath(...args) { return pathTo('postCommentsPath', route6, args); }

// prettier-ignore
export function postCommentsUrl(...args) { return urlTo('postCommentsUrl', route6, args); }

// prettier-ignore
export function postCommentPath(...args) { return pathTo('postCommentPath', route8, args); }

// prettier-ignore
export function postCommentUrl(...args) { return urlTo('postCommentUrl', route8, args); }

// prettier-ignore
export function postCommentEventsPath(...args) { return pathTo('postCommentEventsPath', route10, args); }

// prettier-ignore
export function postCommentEventsUrl(...args) { return urlTo('postCommentEventsUrl', route10, args); }
