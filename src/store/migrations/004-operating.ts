import type { Dialect } from '../schema';

export function operating(_dialect: Dialect): string[] {
  return [];
}
