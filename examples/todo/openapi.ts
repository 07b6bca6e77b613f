import type { OpenApiOptions } from 'koa-orion/openapi';

export default {
  title: 'Todo',
  description: 'A list of things to do, with a live feed of its changes.',
  license: { name: 'MIT', identifier: 'MIT' },
  servers: ['/'],
  security: [],
  tags: [
    { name: 'Items', description: 'The things to do' },
    { name: 'About', description: 'The API itself' },
  ],
} satisfies OpenApiOptions;
