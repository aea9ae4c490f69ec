import { createHash } from 'node:crypto';

/** The files of swagger-ui-dist that the page loads, with their types. */
export const BROWSER_FILES = new Map([
  ['swagger-ui.css', 'text/css; charset=utf-8'],
  ['swagger-ui-bundle.js', 'text/javascript; charset=utf-8'],
]);

/** Under access control it uses the console's token, or asks for one. */
const START_SCRIPT = `
const form = document.querySelector('form');
async function start(token) {
  const headers = token ? { authorization: 'Bearer ' + token } : {};
  const response = await fetch('v1/swagger', { headers });
  form.hidden = response.ok;
  if (!response.ok) {
    if (token) document.getElementById('refusal').textContent = (await response.json()).detail;
    return;
  }
  if (token) sessionStorage.setItem('catchflow-token', token);
  const requestInterceptor = (request) =>
    request.headers.Authorization ? request : { ...request, headers: { ...request.headers, ...headers } };
  SwaggerUIBundle({ url: 'v1/swagger', dom_id: '#api', deepLinking: true, defaultModelsExpandDepth: 0, requestInterceptor });
}
form.onsubmit = (event) => {
  event.preventDefault();
  start(form.token.value.trim());
};
start(sessionStorage.getItem('catchflow-token'));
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
    <main id="api">
      <form hidden style="font: 16px/1.5 system-ui, sans-serif; max-width: 28rem; margin: 4rem auto; padding: 0 1rem">
        <h1>Catchflow API</h1>
        <p>This server needs a token. Enter one, or sign in to <a href="console">the console</a> and come back in this tab.</p>
        <label>Token <input name="token" type="password" required pattern="[ -~]+"></label>
        <button>Show the API</button>
        <p id="refusal" role="alert"></p>
      </form>
    </main>
    <script src="swagger/swagger-ui-bundle.js"></script>
    <script>${START_SCRIPT}</script>
  </body>
</html>
`;
