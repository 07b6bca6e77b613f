import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import https from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { defer } from '../support/cleanup.js';
import { folderOf } from '../support/files.js';
import { until } from '../support/http.js';
import { connect } from '../support/sockets.js';

export const [, DOCUMENTED] = /```nginx\n(.*?)```/s.exec(
  readFileSync('docs/deployment.md', 'utf8'),
);

// In place of Debian's nginx.conf, so that nothing outside the folder is touched.
const MAIN = `daemon off; pid nginx.pid; events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((it) => `${it}_temp_path ${it};`).join(' ')}
  include blog.conf;
}`;
const CERTIFY =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=blog ' +
  '-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -keyout blog.key -out blog.crt';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export function replaced(text, from, to) {
  if (!text.includes(from)) throw new Error(`The configuration has no '${from}'.`);
  return text.replace(from, () => to);
}

/** Runs nginx on loopback until the test ends. Only the two ports of the text are changed. */
export async function nginxBefore(appPort, text = DOCUMENTED) {
  const port = await freePort();
  const site = replaced(replaced(text, ':3000', `:${appPort}`), ' 443 ', ` 127.0.0.1:${port} `);
  const cwd = folderOf({ 'nginx.conf': MAIN, 'blog.conf': site });
  // Started by root, its workers run as nobody, and keep large uploads here.
  chmodSync(cwd, 0o755);
  execFileSync('openssl', CERTIFY.split(' '), { cwd, stdio: 'pipe' });

  const nginx = spawn('/usr/sbin/nginx', ['-p', cwd, '-c', 'nginx.conf', '-e', 'stderr']);
  let log = '';
  nginx.stderr.on('data', (data) => (log += data));
  const exited = once(nginx, 'close');
  defer(() => {
    nginx.kill();
    return exited;
  });
  await until(() => existsSync(join(cwd, 'nginx.pid')) || nginx.exitCode !== null, 'nginx');
  if (nginx.exitCode !== null) throw new Error(`nginx did not start:\n${log}`);
  return { ...browserAt(port, readFileSync(join(cwd, 'blog.crt'))), log: () => log };
}

function browserAt(port, ca) {
  const host = `localhost:${port}`;
  const origin = `https://${host}`;

  /** Gives the response as soon as it has its headers. */
  async function open(url, init = {}) {
    const request = new Request(new URL(url, origin), init);
    const body = Buffer.from(await request.arrayBuffer());
    const headers = Object.fromEntries(request.headers);
    const options = { method: request.method, headers, ca, family: 4, agent: false };
    const [response] = await once(https.request(request.url, options).end(body), 'response');
    defer(() => response.destroy());
    return response;
  }

  async function send(url, init) {
    const response = await open(url, init);
    const body = Buffer.concat(await response.toArray());
    return { status: response.statusCode, headers: response.headers, body, text: String(body) };
  }

  const socket = (path, page = origin) =>
    connect(port, path, { scheme: 'wss', ca, origin: page, headers: { host } });
  return { port, origin, open, send, socket };
}
