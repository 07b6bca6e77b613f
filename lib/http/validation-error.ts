import { HttpError, statusText } from './http-error.js';

/** One thing that is wrong with a request. */
export interface Issue {
  /** The part of the request: `path`, `query`, `headers`, `cookies`, `json` or `form`. */
  readonly in: string;
  /** The keys that lead to the field, such as `['items', 0, 'name']`. */
  readonly path: readonly (string | number)[];
  /** The schema library's message. */
  readonly message: string;
}

/**
 * What an endpoint, guard or channel throws when a request does not fit its `params`. Its status is
 * 400, or the `invalidStatus` of the route's `errorFormat`.
 *
 * @example
 * if (error instanceof ValidationError) console.log(error.issues[0]?.path);
 */
export class ValidationError extends HttpError {
  override readonly code: number;
  override readonly title: string;
  /** What is wrong, field by field. The payload holds the same array. */
  readonly issues: readonly Issue[];

  constructor(message: string, issues: readonly Issue[], status = 400) {
    super(message, { issues });
    // Error handlers often take the name 'ValidationError' to mean Mongoose's, Joi's or Yup's.
    this.name = 'HttpError';
    this.code = this.status = status;
    this.title = statusText(status);
    this.issues = issues;
  }
}
