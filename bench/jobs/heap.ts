import { Contender, type Samples } from '../contest.js';
import { report } from '../report.js';
import { httpClient } from './clients.js';
import { answeredWith, type Exchange, request } from './exchanges.js';
import { fetchingFile, missing, searching, signingUp, updating, uploading } from './jobs.js';
import { mixedRoutes } from './mixed-app.js';
import { round } from './round.js';

const WARM_UP = 50_000;
const [STEPS, STEP] = [4, 250_000];

/** Memory held, over a million requests of eight kinds, with distinct URLs, hosts and Accept headers. */
export async function watchHeap(): Promise<void> {
  const { helpers } = mixedRoutes();
  const kinds: ((serial: number) => Exchange)[] = [
    searching,
    updating,
    signingUp,
    uploading(1000),
    fetchingFile,
    missing,
    (serial) => ({
      request: request(`GET ${helpers.invitationPath!(serial)}`),
      ...answeredWith({ id: String(serial) }),
    }),
    (serial) => ({
      request: request(`GET /products/${serial}`, undefined, {
        Host: `s${serial}.example.com`,
        Accept: `image/x${serial}, */*;q=0.1`,
      }),
      ...answeredWith({ path: `/products/${serial}` }),
    }),
  ];
  const client = httpClient((serial) => kinds[serial % kinds.length]!(serial));

  const server = await Contender.start({ task: 'growth', name: 'Orion' });
  const held: Samples = { 'warmed up': [(await round(server, client, WARM_UP)) / 1024] };
  for (let step = 1; step <= STEPS; step++) {
    held[`${(step * STEP).toLocaleString('en')} later`] = [
      (await round(server, client, STEP)) / 1024,
    ];
  }
  await server.stop();
  report('Heap and buffers, over mixed requests', held, 'KiB', 'warmed up');
}
