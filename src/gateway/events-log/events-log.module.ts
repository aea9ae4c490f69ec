import { Module } from '@nestjs/common';
import { EventsLogController } from './events-log.controller';

@Module({ controllers: [EventsLogController] })
export class EventsLogModule {}
