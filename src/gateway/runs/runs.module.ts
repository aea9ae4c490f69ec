import { Module } from '@nestjs/common';
import { RunsController } from './runs.controller';
import { RunResponses } from './run-responses';
import { RunCountsController } from './run-counts.controller';

@Module({ controllers: [RunsController, RunCountsController], providers: [RunResponses] })
export class RunsModule {}
