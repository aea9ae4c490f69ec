import { Module } from '@nestjs/common';
import { BacktestsController } from './backtests.controller';

@Module({ controllers: [BacktestsController] })
export class BacktestsModule {}
