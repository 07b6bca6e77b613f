import { compareClients } from './client/compare.js';
import { compareInProcess, compareRecords, compareRequests } from './jobs/compare.js';
import type { Table } from './report.js';
import * as routing from './routing/sections.js';
import { compareStartUp } from './start-up/compare.js';
import { compareStreams } from './stream/compare.js';
import { compareUploads } from './uploads/compare.js';

type Section = readonly [about: string, run: () => Promise<Table[]>];

/** The sections behind docs/performance.md. They run by default. */
export const PUBLISHED: Record<string, Section> = {
  requests: ['Small requests, an upload, a file and a large route table', compareRequests],
  records: ['Many records out, in, and as events', compareRecords],
  'in-process': ['A checked response against the same work by hand', compareInProcess],
  stream: ['A returned generator against Readable.from', compareStreams],
  'start-up': ['Loading the framework and declaring one route', compareStartUp],
  uploads: ['Peak memory for large uploads', compareUploads],
  dispatch: ['Finding a route, against other routers for Koa', routing.compareDispatch],
  client: ['Type-checking a front end, and the size of the client', compareClients],
};

export const SECTIONS: Record<string, Section> = {
  ...PUBLISHED,
  throughput: ['Requests a second, with pipelining', routing.compareThroughput],
  features: ['The cost of constraints and hosts', routing.compareFeatures],
  helpers: ['Building a URL', routing.compareHelpers],
  build: ['Time and heap to build a large route table', routing.compareBuild],
  length: ['Time for very long paths and headers', routing.compareLengths],
  types: ["Type-checking a server's routes", routing.compareTypes],
};
