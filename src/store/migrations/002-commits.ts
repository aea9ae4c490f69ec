import type { Dialect } from '../schema';

export function commits(_dialect: Dialect): string[] {
  return [];
}
