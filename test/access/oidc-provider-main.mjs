// npm's oidc-provider, which is ESM and so runs beside Jest. Its own pages sign in any name with any password.
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const { port, clients } = JSON.parse(process.argv[2]);
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients,
  pkce: { required: () => true },
  conformIdTokenClaims: false,
  claims: { openid: ['sub'], profile: ['preferred_username', 'realm_access'] },
  findAccount: (_context, name) => ({
    accountId: name,
    claims: () => ({ sub: name, preferred_username: name, realm_access: { roles: [name] } }),
  }),
});
createServer(provider.callback()).listen(port, '127.0.0.1', () => console.log('listening'));
process.stdin.on('end', () => process.exit()).resume();
