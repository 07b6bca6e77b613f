// The process that one contender runs in.
import type { JobName } from './jobs/jobs.js';
import type { Meter } from './meters.js';
import type { Row } from './routing/tables.js';

export interface Assignment {
  readonly task: keyof typeof TASKS;
  /** The contender. */
  readonly name: string;
  readonly job?: JobName;
  readonly rows?: readonly Row[];
  /** Where uploads are stored. */
  readonly folder?: string;
}

export type Reply = { value: number } | { error: string };

/** Sets up a contender. */
export type Task = (assignment: Assignment) => Meter | Promise<Meter>;

const routing = (): Promise<typeof import('./routing/tasks.js')> => import('./routing/tasks.js');

// Each is loaded on demand, so that a process holds only the code that it measures.
const TASKS = {
  job: async () => (await import('./jobs/tasks.js')).overHttp,
  jobInProcess: async () => (await import('./jobs/tasks.js')).inProcess,
  stream: async () => (await import('./stream/server.js')).serveRows,
  upload: async () => (await import('./uploads/server.js')).serveUploads,
  dispatch: async () => (await routing()).dispatch,
  serveTable: async () => (await routing()).serveTable,
  helper: async () => (await routing()).helper,
  buildTime: async () => (await routing()).buildTime,
  heap: async () => (await routing()).heap,
} satisfies Record<string, () => Promise<unknown>>;

async function replyWith(work: () => number | Promise<number>): Promise<void> {
  let reply: Reply;
  try {
    reply = { value: await work() };
  } catch (error) {
    reply = { error: String(error) };
  }
  process.send?.(reply);
}

// The first message is the assignment. Each later message asks for a measurement.
process.once('message', (assignment: Assignment) => {
  void replyWith(async () => {
    const task: Task = await TASKS[assignment.task]();
    const { measure, port = 0 } = await task(assignment);
    process.on('message', () => void replyWith(measure));
    return port;
  });
});
process.on('disconnect', () => process.exit());
