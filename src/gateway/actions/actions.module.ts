import { Module } from '@nestjs/common';
import { ActionsController } from './actions.controller';
import { HeldTakes } from './held-takes';

@Module({ controllers: [ActionsController], providers: [HeldTakes], exports: [HeldTakes] })
export class ActionsModule {}
