import { createServer, type RequestListener, type Server } from 'node:http';

export const serve = (listener: (...args: Parameters<RequestListener>) => unknown): Server =>
  createServer((req, res) => void listener(req, res));
