import { Module } from '@nestjs/common';
import { RunsController } from './runs.controller';
import { RunAnswers } from './run-answers';
import { RunCountsController } from './run-counts.controller';

@Module({ controllers: [RunsController, RunCountsController], providers: [RunAnswers] })
export class RunsModule {}
