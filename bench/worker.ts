import { TASKS } from './tasks.js';
import type { Row } from './tables.js';

export interface Assignment {
  readonly task: keyof typeof TASKS;
  readonly name: string;
  readonly rows: readonly Row[];
}

// The first message is the assignment, and each later one asks for a measurement.
process.once('message', (assignment: Assignment) => {
  void Promise.resolve(TASKS[assignment.task](assignment.name, assignment.rows)).then((measure) => {
    process.on(
      'message',
      () => void Promise.resolve(measure()).then((value) => process.send?.(value)),
    );
    process.send?.(0);
  });
});
process.on('disconnect', () => process.exit());
