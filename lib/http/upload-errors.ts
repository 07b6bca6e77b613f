/** What multer and formidable, which is behind koa-body, put on an error in place of a status. */
interface UploadError extends Error {
  code?: unknown;
  httpCode?: unknown;
  storageErrors?: unknown;
}

const BAD_FIELDS = ['LIMIT_UNEXPECTED_FILE', 'MISSING_FIELD_NAME', 'INVALID_FIELD_NAME'];

// Multer passes these on from its parser, which gives them no code.
const BROKEN_FORMS = ['Malformed part header', 'Unexpected end of form', 'Unexpected end of file'];
const NO_BOUNDARY = 'Multipart: Boundary not found';

// Code 1018 is left out. It has status 409, but means that the server could not create a folder.
const FORMIDABLE_CODES = { first: 1000, last: 1017 };

/** The 4xx for an error of upload middleware, if the client's request was its cause. */
export function uploadStatus(error: UploadError): number | undefined {
  return multerStatus(error) ?? formidableStatus(error);
}

function multerStatus({ name, code, message, storageErrors }: UploadError): number | undefined {
  if (message === NO_BOUNDARY) return 400;
  // A minifier changes the error's name, so `storageErrors` also identifies a multer error.
  if (name !== 'MulterError' && !Array.isArray(storageErrors)) return undefined;
  if (typeof code !== 'string') return BROKEN_FORMS.includes(message) ? 400 : undefined;
  if (BAD_FIELDS.includes(code)) return 400;
  return code.startsWith('LIMIT_') ? 413 : undefined;
}

function formidableStatus({ code, httpCode }: UploadError): number | undefined {
  if (typeof code !== 'number' || typeof httpCode !== 'number') return undefined;
  const isOwn = code >= FORMIDABLE_CODES.first && code <= FORMIDABLE_CODES.last;
  return isOwn && httpCode >= 400 && httpCode < 500 ? httpCode : undefined;
}
