import { basename } from 'node:path';
import { referenceView } from '../views/reference.js';
import { endpoint } from 'koa-orion';

const ASSETS = ['favicon-32x32.png', 'swagger-ui.css', 'swagger-ui-bundle.js'];

export const reference = endpoint({
  call: ({ ctx: { routes } }) =>
    referenceView({ documentPath: routes.openapiPath(), assetPath: routes.docsAssetPath }),
});

/** Swagger UI's folder also holds a demonstration page, which calls other hosts. */
export function isAsset({ path }: { path: string }): boolean {
  return ASSETS.includes(basename(path));
}
