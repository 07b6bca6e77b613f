// What a generated module can ask `embed` for.
import { openChannel } from './channel.mjs';
import { buildClient } from './client.mjs';

export { buildClient, openChannel };
