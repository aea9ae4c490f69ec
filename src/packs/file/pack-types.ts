import type { z } from 'zod';
import type { CreateConnector } from '../connector';
import { config as kafka } from '../kafka/config';
import { config as llm } from '../llm/config';
import { config as mail } from '../mail/config';
import { config as mcp } from '../mcp/config';
import { config as mqtt } from '../mqtt/config';
import { config as openapi } from '../openapi/config';
import { config as postgres } from '../postgres/config';
import { config as shell } from '../shell/config';

export interface PackType {
  /** The keys of its own. Loading this must not load its library. */
  config: z.ZodObject;
  load(): Promise<{ create: CreateConnector<never> }>;
  /** The default of `timeout`. @default 30s */
  timeout?: string;
}

function packType<Config extends z.ZodObject>(
  config: Config,
  load: () => Promise<{ create: CreateConnector<z.output<Config>> }>,
  timeout?: string,
): PackType {
  return { config, load, timeout };
}

/** The values of `type` in the packs file. */
export const PACK_TYPES: Record<string, PackType> = {
  openapi: packType(openapi, () => import('../openapi/index.js')),
  mcp: packType(mcp, () => import('../mcp/index.js'), '60s'),
  shell: packType(shell, () => import('../shell/index.js'), '5m'),
  mail: packType(mail, () => import('../mail/index.js'), '60s'),
  postgres: packType(postgres, () => import('../postgres/index.js')),
  llm: packType(llm, () => import('../llm/index.js'), '2m'),
  mqtt: packType(mqtt, () => import('../mqtt/index.js')),
  kafka: packType(kafka, () => import('../kafka/index.js')),
};
