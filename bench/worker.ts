import { JOBS } from './jobs.js';
import type { Row } from './tables.js';

export interface Assignment {
  readonly job: keyof typeof JOBS;
  readonly name: string;
  readonly rows: readonly Row[];
}

// The first message is the assignment, and each later one asks for a measurement.
process.once('message', (assignment: Assignment) => {
  void Promise.resolve(JOBS[assignment.job](assignment.name, assignment.rows)).then((measure) => {
    process.on(
      'message',
      () => void Promise.resolve(measure()).then((value) => process.send?.(value)),
    );
    process.send?.(0);
  });
});
process.on('disconnect', () => process.exit());
