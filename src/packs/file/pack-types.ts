import type { z } from 'zod';
import type { CreateConnector } from '../connector';
import { config as openapi } from '../openapi/config';

export interface PackType {
  /** The keys of its own. Loading this must not load its library. */
  config: z.ZodObject;
  load(): Promise<{ create: CreateConnector<never> }>;
  /** The default of `timeout`. @default 30s */
  timeout?: string;
}

export function packType<Config extends z.ZodObject>(
  config: Config,
  load: () => Promise<{ create: CreateConnector<z.output<Config>> }>,
  timeout?: string,
): PackType {
  return { config, load, timeout };
}

/** The values of `type` in the packs file. */
export const PACK_TYPES: Record<string, PackType> = {
  openapi: packType(openapi, () => import('../openapi/index.js')),
};
