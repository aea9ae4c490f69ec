import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from 'jose';
import { serveOnLoopback } from '../support/loopback';

export const CLIENT_ID = 'catchflow';

type Key = Awaited<ReturnType<typeof createKey>>;

export async function createKey(kid: string | undefined, alg = 'ES256') {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return { kid, alg, privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}

/** An OpenID Connect issuer on loopback. Like some real ones, it spells its name with a final slash. */
export async function startIssuer() {
  const state = { keys: [await createKey('first', 'RS256')], isUp: true, fetches: 0 };
  const { url } = await serveOnLoopback((request, response) => {
    if (!state.isUp) return response.writeHead(502).end();
    if (request.url === '/keys') {
      state.fetches++;
      return response.end(JSON.stringify({ keys: state.keys.map(({ jwk }) => jwk) }));
    }
    if (!request.url?.endsWith('/.well-known/openid-configuration')) return response.writeHead(404).end();
    return response.end(JSON.stringify({ issuer: `${url}/`, jwks_uri: `${url}/keys` }));
  });

  const claims = (more: JWTPayload = {}) => ({
    iss: `${url}/`,
    aud: CLIENT_ID,
    exp: Math.floor(Date.now() / 1000) + 3600,
    groups: ['dev'],
    ...more,
  });
  const sign = (more?: JWTPayload, { kid, alg, privateKey }: Key = state.keys[0]!) =>
    new SignJWT(claims(more)).setProtectedHeader({ alg, kid }).sign(privateKey);
  return { url, state, claims, sign };
}
