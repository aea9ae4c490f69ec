import { Module } from '@nestjs/common';
import { RunsController } from './runs.controller';
import { RunResponses } from './run-responses';
import { RunControlController } from './run-control.controller';
import { RunCountsController } from './run-counts.controller';

@Module({
  controllers: [RunsController, RunControlController, RunCountsController],
  providers: [RunResponses],
})
export class RunsModule {}
