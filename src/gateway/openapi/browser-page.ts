import { createHash } from 'node:crypto';

/** The files of swagger-ui-dist that the page loads, with their types. */
export const BROWSER_FILES = new Map([
  ['swagger-ui.css', 'text/css; charset=utf-8'],
  ['swagger-ui-bundle.js', 'text/javascript; charset=utf-8'],
]);

const START_SCRIPT = `
SwaggerUIBundle({ url: 'v1/swagger', dom_id: '#api', deepLinking: true, defaultModelsExpandDepth: 0 });
`;

const startScriptHash = createHash('sha256').update(START_SCRIPT).digest('base64');

/** The page reaches no other host, whatever a later Swagger UI may try. */
export const BROWSER_POLICY =
  `default-src 'self'; script-src 'self' 'sha256-${startScriptHash}'; ` +
  "style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

export const BROWSER_PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Catchflow API</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="swagger/swagger-ui.css">
  </head>
  <body>
    <main id="api"></main>
    <script src="swagger/swagger-ui-bundle.js"></script>
    <script>${START_SCRIPT}</script>
  </body>
</html>
`;
