// Serves the fixture once for each schema library and error format, at /zod/json and so on.
import jsonwebtoken from 'jsonwebtoken';
import Koa from 'koa';
import mount from 'koa-mount';
import { orion, renderErrors } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';
import { errorFormatsOf, KEY, routesOf } from './fixture.js';
import { SCHEMAS } from './schemas.js';

const app = new Koa({ env: 'production' }).use(renderErrors({ default: 'json' }));
const variants = {};
const routers = {};

for (const [library, schemas] of Object.entries(SCHEMAS)) {
  for (const [format, errorFormat] of Object.entries(errorFormatsOf(schemas))) {
    const prefix = `/${library}/${format}`;
    const routes = (routers[prefix] = routesOf(schemas, errorFormat, process.env.UPLOAD_DIR));
    const link = new URL(routes.helpers.invitationPath(), 'http://localhost');
    const secrets = {
      key: 'abc',
      session: 'abc',
      bearer: jsonwebtoken.sign({}, KEY, { noTimestamp: true }),
      ...Object.fromEntries(link.searchParams),
    };
    variants[prefix] = () => ({ document: openapi(routes, { servers: [prefix] }), secrets });
    app.use(mount(prefix, routes));
  }
}
app.use(orion((r) => r.get('about', (ctx) => variants[ctx.query.prefix]())));

const server = app.listen(0, '127.0.0.1', () => {
  console.log(`http://localhost:${server.address().port}`);
});
for (const [prefix, routes] of Object.entries(routers)) routes.attach(server, { prefix });
