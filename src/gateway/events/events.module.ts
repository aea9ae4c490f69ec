import { Module } from '@nestjs/common';
import { EventBatchesController } from './event-batches.controller';
import { EventsController } from './events.controller';

@Module({ controllers: [EventsController, EventBatchesController] })
export class EventsModule {}
