import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { probeOf } from '../routing/tables.js';
import { type Client, httpClient, socketClient } from './clients.js';
import { type Exchange, expectJson, form, json, request, upload } from './exchanges.js';
import { LARGE_TABLE } from './large-table.js';
import { EVENT_COUNT, eventText, publicArticles, summaryOf } from './records.js';
import { AUTHORIZATION, found, NOT_FOUND, PUBLIC } from './shared.js';

export interface Job {
  readonly title: string;
  /** Requests in one turn, which takes a few hundredths of a second. */
  readonly count: number;
  readonly client: Client;
}

/** 110 bytes as JSON. */
const ITEM = {
  title: 'Buy cream, eggs and a loaf of rye bread',
  done: false,
  priority: 2,
  tags: ['home', 'errands', 'food'],
};

const NOTES = readFileSync(join(PUBLIC, 'notes.txt'), 'latin1');

/** Bytes that look random, like a photo's. They are the same in every run. */
const noise = (size: number): string =>
  createHash('shake256', { outputLength: size }).digest().toString('latin1');

/** A query string would also make each request differ, but only some contenders would parse it. */
const idOf = (serial: number): Record<string, string> => ({ 'X-Request-Id': String(serial) });

const searching = (serial: number): Exchange => ({
  request: request(`GET /items?q=rye+bread&page=${serial}&limit=5`),
  ...expectJson(found({ q: 'rye bread', page: serial, limit: 5 })),
});

const updating = (serial: number): Exchange => ({
  request: request(`PUT /items/${serial}`, json(ITEM)),
  ...expectJson({ id: serial, ...ITEM }),
});

function signingUp(serial: number): Exchange {
  const user = { name: `User ${serial}`, email: `user${serial}@example.com` };
  return {
    request: request('POST /users', form({ ...user, age: '36' })),
    ...expectJson({ ...user, age: 36 }),
  };
}

function uploading(size: number): (serial: number) => Exchange {
  const photo = noise(size);
  return (serial) => ({
    request: request('POST /photos', upload(`Photo ${serial}`, photo)),
    ...expectJson({ title: `Photo ${serial}`, name: 'photo.jpg', size }),
  });
}

const fetchingFile = (serial: number): Exchange => ({
  request: request('GET /notes.txt', undefined, { ...idOf(serial), Accept: '*/*' }),
  status: 200,
  type: 'text/plain',
  body: NOTES,
});

const missing = (serial: number): Exchange => ({
  request: request(`GET /missing/${serial}`),
  ...expectJson(NOT_FOUND, 404),
});

const signedIn = (serial: number): Exchange => ({
  request: request('GET /me', undefined, { ...idOf(serial), Authorization: AUTHORIZATION }),
  ...expectJson({ id: 7, name: 'Ada' }),
});

function routing(serial: number): Exchange {
  const { method, url, expected } = probeOf(LARGE_TABLE, serial);
  return { request: request(`${method} ${url}`), status: 200, type: 'text/plain', body: expected };
}

function listing(count: number): (serial: number) => Exchange {
  const expected = expectJson(publicArticles(count));
  return (serial) => ({ request: request('GET /articles', undefined, idOf(serial)), ...expected });
}

function importing(count: number): (serial: number) => Exchange {
  const articles = publicArticles(count);
  const [content, expected] = [json(articles), expectJson(summaryOf(articles))];
  return (serial) => ({ request: request('POST /articles', content, idOf(serial)), ...expected });
}

/** Removes comments, and puts each event's `id` before its `data`. */
const normalizeEvents = (text: string): string =>
  text.replace(/^:.*\n+/gm, '').replace(/^(data: .*\n)(id: .*\n)/gm, '$2$1');

function subscribing(): (serial: number) => Exchange {
  const body = publicArticles(EVENT_COUNT)
    .map((article) => eventText(article.id, JSON.stringify(article)))
    .join('');
  return (serial) => ({
    request: request('GET /feed', undefined, { ...idOf(serial), Accept: 'text/event-stream' }),
    status: 200,
    type: 'text/event-stream',
    body,
    normalize: normalizeEvents,
  });
}

export const REQUEST_JOBS = {
  query: { title: 'GET, validated query', count: 400, client: httpClient(searching) },
  json: { title: 'PUT, validated JSON', count: 400, client: httpClient(updating) },
  form: { title: 'POST, validated form', count: 400, client: httpClient(signingUp) },
  guard: { title: 'GET, behind a guard', count: 400, client: httpClient(signedIn) },
  upload: { title: 'Upload, 100 kB', count: 48, client: httpClient(uploading(100_000)) },
  file: { title: 'Static file, 10 kB', count: 128, client: httpClient(fetchingFile) },
  'not-found': { title: '404, as JSON', count: 400, client: httpClient(missing) },
  websocket: {
    title: 'Websocket message, echoed',
    count: 800,
    client: socketClient('/echo', (serial) => JSON.stringify({ id: serial, ...ITEM })),
  },
  routes: { title: 'One of 2,000 routes', count: 400, client: httpClient(routing) },
} satisfies Record<string, Job>;

export const RECORD_JOBS = {
  list: { title: '100 records out', count: 192, client: httpClient(listing(100)) },
  'list-1000': { title: '1,000 records out', count: 32, client: httpClient(listing(1000)) },
  import: { title: '100 records in', count: 128, client: httpClient(importing(100)) },
  events: { title: '100 events', count: 32, client: httpClient(subscribing()) },
} satisfies Record<string, Job>;

export const JOBS = { ...REQUEST_JOBS, ...RECORD_JOBS };
export type JobName = keyof typeof JOBS;
export const JOB_NAMES = Object.keys(JOBS) as JobName[];
