import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { currentTime } from '../../clock';
import type { Logger } from '../../logging';
import { Store } from '../../store';
import type { ActivityRecord } from '../../store/operating';
import { callerOf } from '../access/caller';
import { LOGGER } from '../parts.module';

/** Records who did what, in the database and in the log. */
@Injectable()
export class ActivityLog {
  constructor(
    private readonly store: Store,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** Call it once the deed is done. It never throws, or the caller would be told that it was not. */
  async record(request: FastifyRequest, deed: Omit<ActivityRecord, 'time'>): Promise<void> {
    const { message, ...about } = { by: callerOf(request)?.name, ...deed };
    this.logger.info(about, message);
    await this.store.operating.activity
      .add({ ...about, message, time: currentTime() })
      .catch((err: unknown) => {
        this.logger.error(
          { ...about, err },
          'That is missing from the activity, since it could not be stored',
        );
      });
  }
}
