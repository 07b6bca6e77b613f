// Imports each sample named on the command line, and sends it the requests in its comments.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { Server } from 'node:net';
import Koa from 'koa';
import { WebSocket } from 'ws';

const REQUEST = /^\/\/ ([A-Z]+) (\/\S*)(?: \[(.*?): (.*?)\])?(?: (\{.*?))? → (\d+)(?: (.*))?$/gm;

let server;
const { listen } = Server.prototype;
Server.prototype.listen = function () {
  return (server = listen.call(this, 0, '127.0.0.1'));
};

async function send(method, path, headers, body) {
  const { port } = server.address();
  if (method === 'WS') {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`);
    return new Promise((resolve) => {
      socket.on('message', (data) => resolve([101, String(data)]));
      socket.on('unexpected-response', (_, { statusCode }) => resolve([statusCode]));
    });
  }
  const [response] = await once(
    http.request({ host: '127.0.0.1', port, method, path, headers }).end(body),
    'response',
  );
  return [response.statusCode, (await response.toArray()).join('')];
}

let sent = 0;
for (const file of process.argv.slice(2)) {
  server = undefined;
  const { routes } = await import(`./${file}`);
  for (const [line, method, path, name, value, body, status, text] of readFileSync(
    file,
    'utf8',
  ).matchAll(REQUEST)) {
    if (!server) new Koa().use(routes).listen();
    if (!server.listening) await once(server, 'listening');
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...(name && { [name]: value }),
    };
    const answer = await send(method, path, headers, body);
    assert.deepEqual(
      answer,
      [Number(status), text ?? answer[1]].slice(0, answer.length),
      `${file}: ${line} got ${answer}`,
    );
    sent++;
  }
}
process.stdout.write(String(sent), () => process.exit());
