import { Global, Module } from '@nestjs/common';
import { ActivityController } from './activity.controller';
import { ActivityLog } from './activity-log';

@Global()
@Module({ controllers: [ActivityController], providers: [ActivityLog], exports: [ActivityLog] })
export class ActivityModule {}
