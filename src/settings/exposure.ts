import type { Settings } from './table';

/** `host` is a name or an address; IPv6 may be in brackets. */
export function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|\[?::1\]?|([\w-]+\.)*localhost\.?)$/i.test(host);
}

export function hasAccessControl({ apiToken, authPolicyPath }: Settings): boolean {
  return apiToken !== undefined || authPolicyPath !== undefined;
}
