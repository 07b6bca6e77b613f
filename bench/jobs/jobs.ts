import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Client, httpClient, socketClient } from './clients.js';
import { answeredWith, type Exchange, form, json, request, upload } from './exchanges.js';
import { found, NOT_FOUND, PUBLIC } from './shared.js';

export interface Job {
  readonly title: string;
  /** Requests in a round: enough to take in several collections of garbage. */
  readonly count: number;
  readonly client: Client;
}

export type JobName = 'query' | 'json' | 'form' | 'upload' | 'file' | '404' | 'websocket';

/** 110 bytes as JSON. */
export const ITEM = {
  title: 'Buy cream, eggs and a loaf of rye bread',
  done: false,
  priority: 2,
  tags: ['home', 'errands', 'food'],
};

const NOTES = readFileSync(join(PUBLIC, 'notes.txt'), 'latin1');

/** Bytes with no pattern, as a photo's are, and the same in every run. */
const noise = (size: number): string =>
  createHash('shake256', { outputLength: size }).digest().toString('latin1');

export const searching = (serial: number): Exchange => ({
  request: request(`GET /items?q=rye+bread&page=${serial}&limit=5`),
  ...answeredWith(found({ q: 'rye bread', page: serial, limit: 5 })),
});

export const updating = (serial: number): Exchange => ({
  request: request(`PUT /items/${serial}`, json(ITEM)),
  ...answeredWith({ id: serial, ...ITEM }),
});

export function signingUp(serial: number): Exchange {
  const user = { name: `User ${serial}`, email: `user${serial}@example.com` };
  return {
    request: request('POST /users', form({ ...user, age: '36' })),
    ...answeredWith({ ...user, age: 36 }),
  };
}

export function uploading(size: number): (serial: number) => Exchange {
  const photo = noise(size);
  return (serial) => ({
    request: request('POST /photos', upload(`Photo ${serial}`, photo)),
    ...answeredWith({ title: `Photo ${serial}`, name: 'photo.jpg', size }),
  });
}

export const fetchingFile = (serial: number): Exchange => ({
  request: request(`GET /notes.txt?v=${serial}`, undefined, { Accept: '*/*' }),
  status: 200,
  type: 'text/plain',
  answer: NOTES,
});

export const missing = (serial: number): Exchange => ({
  request: request(`GET /missing/${serial}`),
  ...answeredWith(NOT_FOUND, 404),
});

export const JOBS = new Map<JobName, Job>([
  ['query', { title: 'GET, validated query', count: 3000, client: httpClient(searching) }],
  ['json', { title: 'PUT, validated JSON', count: 2000, client: httpClient(updating) }],
  ['form', { title: 'POST, validated form', count: 2000, client: httpClient(signingUp) }],
  ['upload', { title: 'Upload, 100 kB', count: 250, client: httpClient(uploading(100_000)) }],
  ['file', { title: 'Static file, 10 kB', count: 800, client: httpClient(fetchingFile) }],
  ['404', { title: '404, as JSON', count: 3000, client: httpClient(missing) }],
  [
    'websocket',
    {
      title: 'Websocket echo, a message',
      count: 8000,
      client: socketClient('/echo', (serial) => JSON.stringify({ id: serial, ...ITEM })),
    },
  ],
]);
