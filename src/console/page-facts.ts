// What the server says in the page's head.

const fact = (name: string): string =>
  document.querySelector<HTMLMetaElement>(`meta[name="catchflow-${name}"]`)?.content ?? '';

/** The path of the public URL, which comes before every route. It is empty at the root of a host. */
export const serverPath = fact('base');

/** Whether people can sign in at an OIDC issuer. */
export const hasIssuer = fact('issuer') === 'true';
