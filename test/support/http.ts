import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import supertest from 'supertest';
import { defer } from './cleanup.js';

/** Listens on loopback until the test ends. */
export async function start(server) {
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address();
  const send = (method, path, headers = {}, body = undefined) =>
    raw(port, method, path, headers, body);
  return Object.assign(supertest(server), {
    server,
    port,
    send,
    /** The body of a 200, or else the status. */
    async answer(path, headers = {}, method = 'GET') {
      const { status, text } = await send(method, path, headers);
      return status === 200 ? text : status;
    },
  });
}

export function serveApp(app) {
  return start(http.createServer(app.callback ? app.callback() : app));
}

/** Sends the path exactly as given, which supertest would tidy. A list as body goes in chunks. */
export async function raw(port, method, path, headers = {}, body = undefined) {
  const request = http.request({ host: '127.0.0.1', port, method, path, headers, agent: false });
  if (Array.isArray(body)) for (const chunk of body) request.write(chunk);
  else if (body !== undefined) request.setHeader('Content-Length', Buffer.byteLength(body));
  request.end(Array.isArray(body) ? undefined : body);
  const [response] = await once(request, 'response');
  request.on('error', () => {});
  const text = Buffer.concat(await response.toArray()).toString();
  return {
    status: response.statusCode,
    headers: response.headers,
    text,
    get json() {
      return JSON.parse(text);
    },
  };
}

export async function until(condition, what = String(condition), patience = 15_000) {
  for (let waited = 0; !(await condition()); waited += 10) {
    if (waited > patience) throw new Error(`Gave up waiting for ${what}`);
    await sleep(10);
  }
}
