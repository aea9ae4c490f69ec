import { Api } from '../support/api';

/** A client with a token, of a server that may be under a path. */
export class Client extends Api {
  constructor(
    url: string,
    readonly token: string,
  ) {
    super(url);
  }

  override request(...[method, path, body, headers]: Parameters<Api['request']>) {
    const url = path.startsWith('/') ? this.url + path : path;
    return super.request(method, url, body, { authorization: `Bearer ${this.token}`, ...headers });
  }

  async withNewToken(name: string, role: string, packName?: string) {
    const { json } = await this.expectStatus([201], 'POST', '/v1/tokens', { name, role, packName });
    return new Client(this.url, json.token);
  }
}
