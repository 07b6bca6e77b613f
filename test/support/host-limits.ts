// The tests of `onEveryHost` that cannot apply to a host. Nothing else skips a test for a host.

const LAMBDA = ['serverless-express', 'serverless-http'];
const GATEWAYS = ['HTTP/2', ...LAMBDA, 'toFetch'];

/** A pattern is matched against `subject: title`, where the subject is that of `onEveryHost`. */
const LIMITS = [
  {
    hosts: GATEWAYS,
    reason: "websockets need the app's own HTTP/1.1 server",
    tests: [
      /^[^:]*\b(attach|websocket|channel)/,
      /^a signed route: .* guards a socket/,
      /^guards: (are not passed by an upgrade|leave a socket)/,
    ],
  },
  {
    hosts: GATEWAYS,
    reason: 'the raw socket leads to the gateway, and not to the app',
    tests: [
      /^a body that is refused on a connection which then closes:/,
      /^a pipelined event stream:/,
      /resets an HTTP\/1\.0 client/,
    ],
  },
  {
    hosts: GATEWAYS,
    reason: 'it waits for a file cache to expire, which is the same on every host',
    tests: [/once its folder has moved out/, /^a file that many ask for at once:/],
  },
  {
    hosts: ['HTTP/2'],
    reason: 'HTTP/2 has no status text and no Upgrade header',
    tests: [
      /sends a 404 that was meant/,
      /^a returned Response: is sent with its status/,
      /carries a status both ways, with its own text/,
      /^refusals: .* 426 /,
    ],
  },
  {
    hosts: ['HTTP/2'],
    reason: "Node's HTTP/2 client refuses the malformed path or host",
    tests: [/in no other disguise/, /builds URLs from the request’s host/],
  },
  {
    hosts: ['HTTP/2'],
    reason: 'Node resets an HTTP/2 stream that is written to after its end',
    tests: [/reports a write after the end/],
  },
  {
    hosts: ['HTTP/2'],
    reason:
      'Node discards the unread body of a closed stream, so the error is a 415 that nobody receives',
    tests: [/^an upload: unwinds the middleware when the client leaves/],
  },
  {
    hosts: ['HTTP/2'],
    reason: 'a whole Express app cannot serve HTTP/2',
    tests: [/runs a whole app/, /takes an app’s settings away/],
  },
  {
    hosts: ['toFetch'],
    reason: 'a Request cannot have the method TRACE, or `..` in its path',
    tests: [/routes each verb/, /in no other disguise/],
  },
  {
    hosts: ['toFetch'],
    reason: "a Request does not have the client's address",
    tests: [/runs a whole app/, /takes an app’s settings away/],
  },
  {
    hosts: LAMBDA,
    reason: 'a Lambda response is sent whole, and the client cannot leave before that',
    tests: [
      /client (leaves|that has left|has left|that does not read)/,
      /client’s reset/,
      /sends its headers before any event/,
      /^EventSource:/,
      /reports a finally that fails/,
      /gets past compression at once/,
      /^the rows of a generator: are sent (as soon as|although)/,
      /(cuts the connection|connection cut)/,
    ],
  },
  {
    hosts: LAMBDA,
    reason: 'the adapter makes every request HTTPS, and sets req.ip itself',
    tests: [
      /builds URLs from the request’s host/,
      /trusts forwarded headers only/,
      /runs a whole app/,
    ],
  },
  {
    hosts: LAMBDA,
    reason: 'the adapter drops a second `?` at the start of the query',
    tests: [/^a signed route: refuses any other with 403/],
  },
  {
    hosts: LAMBDA,
    reason: "the adapter's writeHead() does not return the response",
    tests: [/sends nothing once respond is false/],
  },
  {
    hosts: LAMBDA,
    reason: 'a Lambda result has no status text',
    tests: [/^a returned Response: is sent with its status/],
  },
  {
    hosts: LAMBDA,
    reason: "the adapter's socket has none of a socket's methods",
    tests: [/ignores the socket without a word/],
  },
  {
    hosts: ['serverless-express'],
    reason: "the adapter's response has no close event",
    tests: [/reports next\(error\) after the answer/],
  },
  {
    hosts: ['serverless-express'],
    reason:
      "after one await, the adapter marks the request as unreadable to other packages' parsers",
    tests: [
      /runs helmet and a body parser/,
      /parses a body once/,
      /leaves the body to Koa's parser/,
    ],
  },
  {
    hosts: ['serverless-http'],
    reason: "Express 5's parsers take the adapter's request for one that has been read",
    tests: [/runs helmet and a body parser/, /Express 5 parses a body once/],
  },
];

/** Marks those tests of the suite as pending, and adds the reason to their titles. */
export function skipWhatCannotApply(suite, subject, host) {
  suite.eachTest((test) => {
    const name = `${subject}: ${test.titlePath().slice(suite.titlePath().length).join(' ')}`;
    const limit = LIMITS.find(
      ({ hosts, tests }) => hosts.includes(host) && tests.some((pattern) => pattern.test(name)),
    );
    if (!limit) return;
    test.pending = true;
    test.title += ` (skipped: ${limit.reason})`;
  });
}
