// Written by `orion helpers`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
class BadArgument extends TypeError {
}

// prettier-ignore
function withName(name, error, show) {
    if (!(error instanceof BadArgument))
        return error;
    const got = 'cause' in error ? ` Got ${show(error.cause)}.` : '';
    return new TypeError(`${name}() ${error.message}${got}`);
}

// prettier-ignore
function naming(name, work) {
    try {
        return work();
    }
    catch (error) {
        throw withName(name, error, (value) => (Object(value) === value ? 'an object' : String(value)));
    }
}

// prettier-ignore
function signatureFrom(required, optional, hostParams, keep) {
    const isUnkept = (name) => !keep.includes(name);
    const positional = [...new Set([...required, ...optional.filter(isUnkept), ...optional])];
    return {
        required,
        positional,
        named: [...positional, ...hostParams],
        unkept: positional.filter(isUnkept),
    };
}

// prettier-ignore
function hash(word) {
    let sum = 0x811c9dc5;
    for (let at = 0; at < word.length; at++)
        sum = Math.imul(sum ^ word.charCodeAt(at), 0x1000193);
    return sum >>> 0;
}

// prettier-ignore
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
function takes({ tests, dotted }, name, isDotted = false) {
    if (isDotted && !(dotted && exec(dotted, name)))
        return false;
    return tests.every((anyOf) => anyOf.some((test) => exec(test, name)));
}

// prettier-ignore
function captureParams(regexp, keys, startsOptional, path) {
    const isRoot = startsOptional && (path === '/' || path === '//');
    const found = regexp.exec(path) ?? (isRoot ? regexp.exec(path.slice(1)) : null);
    if (found === null)
        return undefined;
    const params = {};
    for (const [at, { name }] of keys.entries()) {
        const value = found[at + 1];
        if (value !== undefined)
            params[name] = value;
    }
    return params;
}

// prettier-ignore
const UNSETTLED = /%[\da-f]{2}|[^\w\-.~!$&()*+,;=:@/%]+/gi;

// prettier-ignore
function canonicalPath(path) {
    return path.replace(UNSETTLED, (text) => text.startsWith('%')
        ? text.toUpperCase()
        : encodeURIComponent(text.toWellFormed()).replaceAll("'", '%27'));
}

// prettier-ignore
function splitExtension(path, rules, formats, takes) {
    const trimmed = rules.strict || !path.endsWith('/') ? path : path.slice(0, -1);
    const lastSegment = trimmed.lastIndexOf('/') + 1;
    const lastDot = trimmed.lastIndexOf('.');
    for (const dot of [trimmed.lastIndexOf('.', lastDot - 1), lastDot]) {
        if (dot < lastSegment || (dot === lastSegment && dot > 1))
            continue;
        const written = trimmed.slice(dot + 1);
        const name = rules.sensitive ? written : written.toLowerCase();
        if (takes(formats, name, dot !== lastDot))
            return { name, stem: trimmed.slice(0, dot) };
    }
    return undefined;
}

// prettier-ignore
function extensionIn(path, extensions) {
    return splitExtension(path, extensions, extensions, takes);
}

// prettier-ignore
function decodeParam(raw) {
    if (!raw.includes('%'))
        return raw;
    try {
        return decodeURIComponent(raw);
    }
    catch {
        return undefined;
    }
}

// prettier-ignore
function decodeParams(raw) {
    const params = Object.create(null);
    for (const name of Object.keys(raw))
        params[name] = decodeParam(raw[name]);
    return params;
}

// prettier-ignore
function read(reader, written) {
    const { pattern, keys = [], startsOptional, extensions } = reader;
    const regexp = { exec: (text) => exec(pattern, text) };
    const groups = keys.map((name) => ({ name }));
    const capture = (path) => captureParams(regexp, groups, startsOptional, path);
    const path = canonicalPath(written);
    const split = extensions && extensionIn(path, extensions);
    const raw = (split && capture(split.stem)) ?? capture(path);
    return raw && decodeParams(raw);
}

// prettier-ignore
function isTakenBy(rival, path) {
    const found = read(rival, path);
    if (found === undefined)
        return false;
    const { checks = [] } = rival;
    return checks.every(({ name, test }) => found[name] === undefined || exec(test, found[name]));
}

// prettier-ignore
function pathWriterOf({ tokens, names = [], reader, rivals = [], twins = [] }) {
    return {
        tokens,
        names,
        isPlain: () => reader === undefined,
        read: (path) => reader && read(reader, path),
        isTaken(path, format) {
            if (format === undefined && twins.some((twin) => extensionIn(path, twin)))
                return true;
            const takers = rivals.filter((rival) => isTakenBy(rival, path));
            return takers.length > 0 && (takers.some(({ unsure }) => !unsure) || 'perhaps');
        },
    };
}

// prettier-ignore
function linkRouteOf(route) {
    const { required = [], optional = [], hostParams = [], keep = [], checks = [] } = route;
    return {
        signature: signatureFrom(required, optional, hostParams, keep),
        keep,
        defaults: route.defaults,
        checks: checks.map((check) => ({ ...check, test: (value) => !!exec(check.test, value) })),
        format: route.format,
        formatChoice: route.formatChoice,
        writerFor(format) {
            const taker = format === undefined ? route : route.formats?.find((it) => takes(it.extensions, format));
            return taker && pathWriterOf(taker.writer);
        },
    };
}

// prettier-ignore
function isPlainObject(value) {
    if (typeof value !== 'object' || value === null)
        return false;
    const prototype = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
}

// prettier-ignore
function hasMethod(value, name) {
    return (typeof value === 'object' &&
        value !== null &&
        typeof value[name] === 'function');
}

// prettier-ignore
const NO_KEYS = Object.create(null);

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
function ambiguityOf({ required, positional, unkept }, count, options) {
    if (required.every((name) => unkept.includes(name)))
        return undefined;
    const other = unkept.slice(0, count);
    if (options && other.some((name) => Object.hasOwn(options, name)))
        return undefined;
    const taken = positional.slice(0, count).join(', ');
    return (`took its values for ${taken}, but they could also be ${other.join(', ')}. ` +
        `Pass them by name: { ${taken} } or { ${other.join(', ')} }.`);
}

// prettier-ignore
function encodeText(text) {
    return encodeURIComponent(text.toWellFormed());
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
function readArguments(args, signature, hasFormat) {
    const last = args.at(-1);
    const options = isPlainObject(last) && !hasMethod(last, 'toParam') ? last : undefined;
    const params = Object.create(NO_KEYS);
    const call = {
        params,
        dropped: [],
        format: undefined,
        tail: '',
        ambiguity: undefined,
    };
    const count = args.length - (options ? 1 : 0);
    const { named, required, unkept } = signature;
    const positional = count < required.length ? unkept : signature.positional;
    for (let at = 0; at < count; at++) {
        const name = positional[at];
        const value = args[at];
        if (value === null && name !== undefined)
            call.dropped.push(name);
        if (value === undefined || value === null)
            continue;
        if (name === undefined) {
            throw new BadArgument(`got too many values. It takes ${positional.join(', ') || 'none'}.`);
        }
        params[name] = paramText(name, value);
    }
    if (count > 0 && count <= unkept.length && unkept.length < positional.length) {
        call.ambiguity = ambiguityOf(signature, count, options);
    }
    if (options === undefined)
        return call;
    const pairs = [];
    let fragment = '';
    for (const [key, value] of Object.entries(options)) {
        if (value === null)
            call.dropped.push(key);
        if (value === undefined || value === null)
            continue;
        if (named.includes(key)) {
            if (key in params)
                throw new BadArgument(`got ${key} twice.`);
            params[key] = paramText(key, value);
        }
        else if (key === 'format' && hasFormat)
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
const warned = new Set();

// prettier-ignore
const settings = {};

// prettier-ignore
function urlOptionsFor(route) {
    const { origin, prefix = '', params, subdomainOffset = route.subdomainOffset ?? 2 } = settings;
    return { origin, prefix, params, captured: params, subdomainOffset };
}

// prettier-ignore
function withPrefix(prefix, path) {
    return path === '/' ? prefix || path : prefix + path;
}

// prettier-ignore
function keptValue(route, name, urlOptions) {
    const value = urlOptions.params?.[name];
    if (typeof value !== 'string' || !isRoutable(value))
        return undefined;
    if (route.checks.some((check) => check.name === name && !check.test(value)))
        return undefined;
    const isDefault = value === route.defaults?.[name] && urlOptions.captured?.[name] === undefined;
    return isDefault ? undefined : value;
}

// prettier-ignore
function completeParams(route, call, urlOptions) {
    const { params, dropped } = call;
    const { defaults } = route;
    for (const name of route.keep) {
        if (!dropped.includes(name))
            params[name] ??= keptValue(route, name, urlOptions);
    }
    for (const name of route.signature.required) {
        params[name] ??= defaults && Object.hasOwn(defaults, name) ? defaults[name] : undefined;
        if (params[name] === undefined)
            throw new BadArgument(`needs ${name}.`);
    }
    for (const { name, test, demand } of route.checks) {
        const value = params[name];
        if (typeof value === 'string' && !test(value)) {
            throw new BadArgument(`was given a value that its route refuses: ${name} must ${demand}.`);
        }
    }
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
function spell({ tokens }, params, format, encode) {
    const stem = fillPath(tokens, params, encode) || '/';
    return format === undefined ? stem : `${stem}.${format}`;
}

// prettier-ignore
const FREE = 3;

// prettier-ignore
const MISREAD = 0;

// prettier-ignore
const PERHAPS_TAKEN = 2;

// prettier-ignore
const TAKEN = 1;

// prettier-ignore
function scoreOf(writer, params, format, path) {
    if (writer.names.length === 0)
        return FREE;
    if (!writer.isPlain(path)) {
        const found = !/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path) && writer.read(path);
        if (!found || writer.names.some((name) => found[name] !== params[name]))
            return MISREAD;
    }
    const isTaken = writer.isTaken(path, format);
    if (isTaken === 'perhaps')
        return PERHAPS_TAKEN;
    return isTaken ? TAKEN : FREE;
}

// prettier-ignore
function escapeAll(text) {
    return encodeURIComponent(text).replace(/%..|./g, (it) => it.length > 1 ? it : `%${it.charCodeAt(0).toString(16).toUpperCase()}`);
}

// prettier-ignore
function escapePunctuation(value) {
    return encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll);
}

// prettier-ignore
const ENCODERS = [
    encodeParam,
    escapePunctuation,
    (value) => value.replace(/^(.?)(.*)$/su, (_, first, rest) => escapeAll(first) + encodeURIComponent(rest)),
    escapeAll,
];

// prettier-ignore
function writePath(writer, params, format) {
    const plain = spell(writer, params, format, encodeParam);
    let bestScore = scoreOf(writer, params, format, plain);
    if (bestScore === FREE)
        return plain;
    let best = encodeParam;
    let bestPath = plain;
    for (const encode of ENCODERS.slice(1)) {
        const path = spell(writer, params, format, encode);
        const score = scoreOf(writer, params, format, path);
        if (score > bestScore)
            [best, bestPath, bestScore] = [encode, path, score];
        if (score === FREE)
            break;
    }
    const given = writer.names.filter((name) => params[name] !== undefined);
    if (bestScore === MISREAD) {
        throw unusableValue(given.join(' and '), given.map((name) => params[name]).join(' and '));
    }
    if (given.length < 2)
        return bestPath;
    const plainer = ENCODERS.slice(0, ENCODERS.indexOf(best));
    for (const name of given) {
        const others = best;
        for (const own of plainer) {
            const encode = (value, key) => (key === name ? own : others)(value, key);
            const path = spell(writer, params, format, encode);
            if (path !== bestPath && scoreOf(writer, params, format, path) < bestScore)
                continue;
            [best, bestPath] = [encode, path];
            break;
        }
    }
    return bestPath;
}

// prettier-ignore
const ON_THIS_SITE = /^\/(?!\/)/;

// prettier-ignore
function pathFor(route, call, urlOptions) {
    const { params, format = route.format } = call;
    completeParams(route, call, urlOptions);
    if (format === undefined && route.formatChoice !== undefined) {
        throw new BadArgument(`needs a format: ${route.formatChoice}.`);
    }
    const writer = route.writerFor(format);
    if (writer === undefined || (format !== undefined && !/^[\w+.-]+$/.test(format))) {
        throw unusableValue('format', String(format));
    }
    const path = writePath(writer, params, format);
    if (ON_THIS_SITE.test(path))
        return path;
    const missing = route.signature.positional.filter((name) => params[name] === undefined);
    throw new BadArgument(`needs ${missing.join(' or ') || 'another path'}: ${JSON.stringify(path)} would lead to ` +
        "another site. An optional segment takes its slash with it, as in '{/:locale}/:slug'.");
}

// prettier-ignore
function linkTo(name, route, args, originOf) {
    return naming(name, () => {
        const linkRoute = linkRouteOf(route);
        const call = readArguments(args, linkRoute.signature, route.formats !== undefined);
        if (call.ambiguity !== undefined && !warned.has(name)) {
            warned.add(name);
            console.warn(`${name}() ${call.ambiguity}`);
        }
        const origin = originOf(call);
        const urlOptions = urlOptionsFor(route);
        return origin + withPrefix(urlOptions.prefix, pathFor(linkRoute, call, urlOptions)) + call.tail;
    });
}

// prettier-ignore
function pathTo(name, route, args) {
    return linkTo(name, route, args, () => '');
}

// prettier-ignore
function parseHost(host) {
    const colon = host.indexOf(':', host.startsWith('[') ? host.indexOf(']') : 0);
    const name = (colon === -1 ? host : host.slice(0, colon)).toLowerCase();
    return {
        hostname: name.endsWith('.') ? name.slice(0, -1) : name,
        port: colon === -1 ? '' : host.slice(colon + 1),
    };
}

// prettier-ignore
function readOrigin(text) {
    try {
        const { protocol, host, pathname } = new URL(String(text));
        if (!/^https?:$/.test(protocol))
            return undefined;
        return { ...parseHost(host), secure: protocol === 'https:', path: pathname.replace(/\/$/, '') };
    }
    catch {
        return undefined;
    }
}

// prettier-ignore
function linkHostOf(rule) {
    const { part, templates = [], params = [], names = [], namesWithPort = [] } = rule;
    const fits = (name, port) => names.some((it) => it.test(name)) || namesWithPort.some((it) => it.test(`${name}:${port}`));
    return { part, templates, params, match: (name, port) => (fits(name, port) ? {} : undefined) };
}

// prettier-ignore
const NO_ORIGIN = { secure: false, hostname: '', port: '', path: '' };

// prettier-ignore
const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

// prettier-ignore
function isAddress(hostname) {
    const last = hostname.charAt(hostname.length - 1);
    return last === ']' || (last <= '9' && IPV4.test(hostname));
}

// prettier-ignore
function subdomainOf(hostname, offset) {
    if (isAddress(hostname))
        return '';
    let end = hostname.length;
    const labels = hostname.endsWith('.localhost') ? 1 : offset;
    for (let count = 0; count < labels && end > 0; count++)
        end = hostname.lastIndexOf('.', end - 1);
    return end > 0 ? hostname.slice(0, end) : '';
}

// prettier-ignore
function capturesAt({ hostname, port, secure }, { part, match }, offset) {
    const name = part === 'host' ? hostname : subdomainOf(hostname, offset);
    return match(name, port || (secure ? '443' : '80'));
}

// prettier-ignore
const LABEL = /^[\w-]+$/;

// prettier-ignore
function labelFor(name, given, urlOptions) {
    const value = given[name] ?? urlOptions.params?.[name];
    if (typeof value !== 'string')
        throw new BadArgument(`needs ${name}, for the host.`);
    if (!LABEL.test(value))
        throw unusableValue(name, value);
    return value.toLowerCase();
}

// prettier-ignore
function domainOf(hostname, offset) {
    if (hostname === '127.0.0.1' || hostname === '[::1]')
        return 'localhost';
    const subdomain = subdomainOf(hostname, offset);
    return subdomain === '' ? hostname : hostname.slice(subdomain.length + 1);
}

// prettier-ignore
function moveToHost(origin, host, given, urlOptions) {
    const offset = urlOptions.subdomainOffset;
    const named = host.params.filter((name) => given[name] !== undefined);
    if (named.length === 0 && capturesAt(origin, host, offset))
        return origin;
    const isUsable = ({ labels }) => named.every((name) => labels.includes(`:${name}`));
    const template = host.templates.find(isUsable) ?? host.templates[0];
    if (template === undefined)
        return origin;
    const labels = template.labels.map((label) => label.startsWith(':') ? labelFor(label.slice(1), given, urlOptions) : label);
    const domain = host.part === 'host' ? [] : [domainOf(origin.hostname, offset)];
    if (domain.some(isAddress))
        return origin;
    const hostname = [...labels, ...domain].join('.');
    return { ...origin, hostname, port: template.port || origin.port };
}

// prettier-ignore
function originFor(hosts, given, urlOptions) {
    let origin = urlOptions.origin ?? NO_ORIGIN;
    for (const host of hosts) {
        if (host.part === 'subdomain' && origin === NO_ORIGIN)
            break;
        origin = moveToHost(origin, host, given, urlOptions);
    }
    return origin === NO_ORIGIN ? undefined : origin;
}

// prettier-ignore
function formatOrigin(origin, scheme) {
    const { secure, hostname, port, path } = origin;
    const shownPort = port === '' || port === (secure ? '443' : '80') ? '' : `:${port}`;
    return `${scheme}${secure ? 's' : ''}://${hostname}${shownPort}${path}`;
}

// prettier-ignore
const SETTINGS = {
    origin(value = null) {
        const origin = readOrigin(value);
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
    subdomainOffset(value) {
        if (value === undefined)
            return undefined;
        if (Number.isInteger(value) && Number(value) >= 0)
            return Number(value);
        throw new BadArgument('needs a whole number for subdomainOffset.');
    },
};

// prettier-ignore
function configure(changes) {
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
function urlTo(name, route, args) {
    return linkTo(name, route, args, ({ params }) => {
        const { location } = globalThis;
        const urlOptions = urlOptionsFor(route);
        const start = urlOptions.origin ?? readOrigin(route.origin ?? location?.origin);
        const hosts = (route.hosts ?? []).map(linkHostOf);
        const origin = originFor(hosts, params, { ...urlOptions, origin: start });
        if (origin)
            return formatOrigin(origin, route.websocket ? 'ws' : 'http');
        throw new BadArgument('needs an origin outside a page. Use configure({ origin }).');
    });
}

// prettier-ignore
export { configure };

// prettier-ignore
const extensions1 = { tests: [[/^(?:html|json|htm)$/]], sensitive: true };

// prettier-ignore
const writer2 = { tokens: [{ type: "group", tokens: [{ type: "text", value: "/" }, { type: "param", name: "locale" }] }, { type: "text", value: "/posts/" }, { type: "param", name: "postId" }, { type: "text", value: "/comments/live" }], names: ["locale", "postId"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/live|\/posts\/([^\/]+)\/comments\/live)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true, extensions: extensions1 } };

// prettier-ignore
const route3 = { required: ["postId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer2, formats: [{ extensions: extensions1, writer: writer2 }], websocket: true };

// prettier-ignore
const extensions4 = { tests: [[{ parts: ["^(?:", [4, 3614812112], "|", [4, 916562499], "|", [3, 126868124], ")$"], flags: "" }]], sensitive: true };

// prettier-ignore
const writer5 = { tokens: [{ type: "group", tokens: [{ type: "text", value: "/" }, { type: "param", name: "locale" }] }, { type: "text", value: "/posts/" }, { type: "param", name: "postId" }, { type: "text", value: "/comments" }], names: ["locale", "postId"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments|\/posts\/([^\/]+)\/comments)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true, extensions: extensions1 }, twins: [extensions4] };

// prettier-ignore
const route6 = { required: ["postId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer5, formats: [{ extensions: extensions1, writer: writer5 }] };

// prettier-ignore
const writer7 = { tokens: [{ type: "group", tokens: [{ type: "text", value: "/" }, { type: "param", name: "locale" }] }, { type: "text", value: "/posts/" }, { type: "param", name: "postId" }, { type: "text", value: "/comments/" }, { type: "param", name: "commentId" }], names: ["locale", "postId", "commentId"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/([^\/]+)|\/posts\/([^\/]+)\/comments\/([^\/]+))(?:\/$)?$/, keys: ["locale", "postId", "commentId", "postId", "commentId"], startsOptional: true, extensions: extensions1 } };

// prettier-ignore
const route8 = { required: ["postId", "commentId"], optional: ["locale"], keep: ["locale"], checks: [{ name: "locale", test: /^(?:en|de)$/, demand: "be en or de" }, { name: "postId", test: /^(?:\d+)$/, demand: "match /\\d+/" }], writer: writer7, formats: [{ extensions: extensions1, writer: writer7 }] };

// prettier-ignore
const writer9 = { tokens: [{ type: "group", tokens: [{ type: "text", value: "/" }, { type: "param", name: "locale" }] }, { type: "text", value: "/posts/" }, { type: "param", name: "postId" }, { type: "text", value: "/comments/events" }], names: ["locale", "postId"], reader: { pattern: /^(?:\/([^\/]+)\/posts\/([^\/]+)\/comments\/events|\/posts\/([^\/]+)\/comments\/events)(?:\/$)?$/, keys: ["locale", "postId", "postId"], startsOptional: true } };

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
