import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import supertest from 'supertest';
import { raw, until } from './http.js';

export const TSX = ['--import', import.meta.resolve('tsx')];
export const ORION = resolve('dist/cli/main.js');

/** Runs Node to its end, whatever the exit status. */
export function node(args, options = {}) {
  return new Promise((done) => {
    execFile(process.execPath, args, { timeout: 120_000, ...options }, (error, stdout, stderr) =>
      done({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** Starts a server in a process of its own, and waits for it to print its URL. */
export async function launch(args, { env = {}, cwd, runtime = process.execPath } = {}) {
  const child = spawn(runtime, args, { cwd, env: { ...process.env, PORT: '0', ...env } });
  const exited = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  const URL_LINE = /http:\/\/localhost:(\d+)/;
  const stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return exited;
  };
  await until(() => URL_LINE.test(output) || child.exitCode !== null, 'a URL', 90_000).catch(stop);
  if (!URL_LINE.test(output)) throw new Error(`The server did not start:\n${output}`);
  const port = Number(URL_LINE.exec(output)[1]);
  return Object.assign(supertest(`http://127.0.0.1:${port}`), {
    port,
    stop,
    output: () => output,
    send: (...request) => raw(port, ...request),
  });
}

export function launchExample(name, env) {
  return launch([...TSX, `examples/${name}/server.ts`], { env });
}
