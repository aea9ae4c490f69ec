import type { Format } from './formats';

export interface Setting<Value = unknown> {
  /** The environment variable. Without `CATCHFLOW_` and in kebab-case, it is also the flag. */
  env: string;
  /** Other variables that are read when `env` is not set. */
  aliases?: string[];
  format: Format<Value>;
  /** Written as a user would write it. Without one, the setting may be undefined. */
  default?: string;
  /** The value may hold a credential, so no message repeats it. */
  secret?: true;
  help: string;
}
