import type { AuthTestResponse, UsersInfoResponse, WebClient } from '@slack/web-api';
import { LRUCache } from 'lru-cache';
import type { Logger } from '../../logging';
import { describeSlackError } from './web-api';

type User = Record<'id' | 'name' | 'email' | 'title' | 'firstName' | 'lastName', string>;

const REMEMBER_MS = 10 * 60_000;

/** Who is who in the workspace. */
export class Directory {
  private identity?: Promise<AuthTestResponse>;
  private readonly users = new LRUCache<string, User>({
    max: 10_000,
    ttl: REMEMBER_MS,
    fetchMethod: async (id) => userOf(id, (await this.web.users.info({ user: id })).user),
  });

  constructor(
    private readonly web: WebClient,
    private readonly logger: Logger,
  ) {}

  /** The app's own bot. A failure is not remembered. */
  self(): Promise<AuthTestResponse> {
    return (this.identity ??= this.web.auth.test().catch((error: unknown) => {
      this.identity = undefined;
      throw error;
    }));
  }

  /** An event is worth more than its user's details, so a failed look-up leaves them empty. */
  async user(id: string | undefined): Promise<User> {
    if (!id) return userOf('');
    return this.users.forceFetch(id).catch((error: unknown) => {
      this.logger.warn(`Slack: The user ${id} could not be looked up: ${describeSlackError(error)}`);
      return userOf(id);
    });
  }
}

function userOf(id: string, { name = '', profile = {} }: NonNullable<UsersInfoResponse['user']> = {}): User {
  const { email, title, first_name, last_name } = profile;
  return {
    id,
    name,
    email: email ?? '',
    title: title ?? '',
    firstName: first_name ?? '',
    lastName: last_name ?? '',
  };
}
