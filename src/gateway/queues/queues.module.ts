import { Module } from '@nestjs/common';
import { QueuesController } from './queues.controller';
import { TakenActionsController } from './taken-actions.controller';

@Module({ controllers: [QueuesController, TakenActionsController] })
export class QueuesModule {}
