import { z } from 'zod';

/** One hook of the packs file. */
export const hookConfig = z.strictObject({});

export type HookConfig = z.output<typeof hookConfig>;
