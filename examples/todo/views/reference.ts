import { html, view } from 'koa-orion';

interface Reference {
  readonly documentPath: string;
  readonly assetPath: (name: string) => string;
}

// Without `validatorUrl: null`, Swagger UI may send the document's address to swagger.io.
export const referenceView = view({
  html: ({ documentPath, assetPath }: Reference) =>
    html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>The Todo API</title>
          <link rel="icon" href="${assetPath('favicon-32x32.png')}" />
          <link rel="stylesheet" href="${assetPath('swagger-ui.css')}" />
        </head>
        <body>
          <main data-url="${documentPath}"></main>
          <script src="${assetPath('swagger-ui-bundle.js')}"></script>
          <script>
            const domNode = document.querySelector('main');
            SwaggerUIBundle({ domNode, url: domNode.dataset.url, validatorUrl: null });
          </script>
        </body>
      </html>`,
});
