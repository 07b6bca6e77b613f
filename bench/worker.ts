import type { JobName } from './jobs/jobs.js';
import type { Row } from './routing/tables.js';
import { type Meter, TASKS } from './routing/tasks.js';

export interface Assignment {
  readonly task: keyof typeof TASKS;
  readonly name: string;
  readonly rows?: readonly Row[];
  readonly job?: JobName;
}

// tsx turns them on, and they would add to the cost of every stack trace.
process.setSourceMapsEnabled(false);

// The first message is the assignment, and each later one asks for a measurement.
process.once('message', (assignment: Assignment) => {
  void Promise.resolve(TASKS[assignment.task]({ rows: [], ...assignment })).then(
    (measure: Meter) => {
      process.on(
        'message',
        () => void Promise.resolve(measure()).then((value) => process.send?.(value)),
      );
      process.send?.(measure.port ?? 0);
    },
  );
});
process.on('disconnect', () => process.exit());
