import { Module } from '@nestjs/common';
import { RunsController } from './runs.controller';
import { RunAnswers } from './run-answers';

@Module({ controllers: [RunsController], providers: [RunAnswers] })
export class RunsModule {}
