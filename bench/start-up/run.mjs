// Starts an app and prints what that took, as JSON. This is JavaScript so that it runs without a loader.
// Usage: node run.mjs APP_FILE time|count
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const [file, mode] = process.argv.slice(2);

async function load() {
  const app = file.endsWith('.cjs') ? require(file) : await import(pathToFileURL(file));
  return app.listener;
}

async function firstResponse(listener) {
  const { once } = require('node:events');
  const server = require('node:http').createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const socket = require('node:net').connect(server.address().port, '127.0.0.1');
  socket.write('GET /hello/Ada HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n');
  let response = '';
  for await (const data of socket) response += data;
  server.close();
  if (!response.startsWith('HTTP/1.1 200') || !response.endsWith('\r\n\r\nHello Ada')) {
    throw new Error(`Wrong response: ${response}`);
  }
}

async function time() {
  const started = performance.now();
  const listener = await load();
  const ready = performance.now() - started;
  await firstResponse(listener);
  return { ready, responded: performance.now() - started };
}

// The debugger sees both ES and CommonJS modules. It slows loading, so this run is not timed.
async function count() {
  const session = new (require('node:inspector').Session)();
  const scripts = [];
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
  session.post('Debugger.enable');
  await load();
  session.disconnect();
  const files = new Set([
    ...scripts.filter((url) => url.startsWith('file:')).map((url) => fileURLToPath(url)),
    ...Object.keys(require.cache),
  ]);
  files.delete(require.resolve(file));
  files.delete(fileURLToPath(import.meta.url));
  return { modules: files.size };
}

console.log(JSON.stringify(await { time, count }[mode]()));
