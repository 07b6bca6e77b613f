import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { alternate, withContender } from '../contest.js';
import { fewRounds, quick } from '../flags.js';
import { BOUNDARY } from '../jobs/exchanges.js';
import type { Table } from '../report.js';
import { pick, type Samples } from '../samples.js';
import { scratchFolder } from '../scratch.js';
import { ENDING, TITLE, videoForm } from './body.js';

const PEER = 'multer, disk storage';
const TIMEOUT_MS = 120_000;
const MB = 1e6;

type Reading = Record<'before' | 'peak' | 'seconds', number>;

async function upload(port: number, size: number): Promise<void> {
  let length = 0;
  for (const part of videoForm(size)) length += part.length;
  const req = request({
    host: '127.0.0.1',
    port,
    method: 'POST',
    path: '/videos',
    headers: {
      'Content-Type': `multipart/form-data; boundary=${BOUNDARY}`,
      'Content-Length': length,
    },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const [[response]] = await Promise.all([
    once(req, 'response') as Promise<[IncomingMessage]>,
    pipeline(videoForm(size), req),
  ]);
  const body = await text(response);
  if (body !== JSON.stringify({ title: TITLE, size, ending: ENDING })) {
    throw new Error(`Wrong response to an upload of ${size} bytes: ${response.statusCode} ${body}`);
  }
}

/** A process's peak memory never falls, so each upload gets a new process. */
function measure(size: number): Promise<Samples<Reading>> {
  return alternate(['Orion', PEER], { rounds: fewRounds }, (name) => {
    const folder = scratchFolder();
    return withContender({ task: 'upload', name, folder }, async (server) => {
      const before = (await server.measure()) / MB;
      const started = performance.now();
      await upload(server.port, size);
      const seconds = (performance.now() - started) / 1000;
      return { before, peak: (await server.measure()) / MB, seconds };
    }).finally(() => rmSync(folder, { recursive: true }));
  });
}

const sizeText = (size: number): string => (size < 1e9 ? `${size / MB} MB` : `${size / 1e9} GB`);

export async function compareUploads(): Promise<Table[]> {
  const [small, large] = quick ? [2 * MB, 20 * MB] : [200 * MB, 2000 * MB];
  const [ofSmall, ofLarge] = [await measure(small), await measure(large)];
  return [
    {
      title: 'Peak resident memory of a server that stores one upload',
      measurements: [
        { title: 'Before the upload, MB', samples: pick(ofSmall, 'before') },
        { title: `${sizeText(small)} file, MB`, samples: pick(ofSmall, 'peak') },
        { title: `${sizeText(large)} file, MB`, samples: pick(ofLarge, 'peak') },
        { title: `Seconds for ${sizeText(large)}`, samples: pick(ofLarge, 'seconds') },
      ],
      comparisons: [['Orion', PEER]],
    },
  ];
}
