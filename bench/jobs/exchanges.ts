/** A raw request, and the response that it must get. The text has one character for each byte. */
export interface Exchange {
  readonly request: string;
  readonly status: number;
  readonly type: string;
  readonly body: string;
  /** Removes differences that mean nothing to a client, before the body is compared. */
  readonly normalize?: (body: string) => string;
}

interface Content {
  readonly type: string;
  readonly text: string;
}

export const BOUNDARY = '----FormBoundary7MA4YWxkTrZu0gW';

export function request(
  line: string,
  content?: Content,
  headers: Record<string, string> = {},
): string {
  const fields = Object.entries({
    Host: 'localhost',
    'User-Agent': 'bench',
    Accept: 'application/json',
    ...headers,
    ...(content && { 'Content-Type': content.type, 'Content-Length': content.text.length }),
  }).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${line} HTTP/1.1\r\n${fields.join('')}\r\n${content?.text ?? ''}`;
}

export const expectJson = (value: unknown, status = 200): Omit<Exchange, 'request'> => ({
  status,
  type: 'application/json',
  body: JSON.stringify(value),
});

export const json = (value: unknown): Content => ({
  type: 'application/json',
  text: JSON.stringify(value),
});

export const form = (fields: Record<string, string>): Content => ({
  type: 'application/x-www-form-urlencoded',
  text: new URLSearchParams(fields).toString(),
});

export const upload = (title: string, file: string): Content => ({
  type: `multipart/form-data; boundary=${BOUNDARY}`,
  text: [
    `--${BOUNDARY}`,
    'Content-Disposition: form-data; name="title"',
    '',
    title,
    `--${BOUNDARY}`,
    'Content-Disposition: form-data; name="photo"; filename="photo.jpg"',
    'Content-Type: image/jpeg',
    '',
    file,
    `--${BOUNDARY}--`,
    '',
  ].join('\r\n'),
});
