import type { Dialect } from '../schema';

export function control(_dialect: Dialect): string[] {
  return [];
}
