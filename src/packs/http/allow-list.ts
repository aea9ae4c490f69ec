import { fitsHost, type HostPattern, nameSetting } from '../../settings';

/** Messages name only the host, since the rest of a URL may hold a secret. */
export function checkAllowed(url: URL, allowList: HostPattern[], subject: string): void {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new Error(`${subject} must begin with http:// or https://.`);
  }
  if (url.username || url.password) {
    throw new Error(`${subject} holds a user name or password. Send those in an Authorization header.`);
  }
  if (!fitsHost(url, allowList)) {
    throw new Error(
      `${subject} leads to ${url.host}, which is not on the allow-list. Add it to ${nameSetting('httpAllowList')}.`,
    );
  }
}
