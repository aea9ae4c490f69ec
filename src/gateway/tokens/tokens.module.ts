import { Module } from '@nestjs/common';
import { ActionsModule } from '../actions/actions.module';
import { MeController } from './me.controller';
import { TokensController } from './tokens.controller';

@Module({ imports: [ActionsModule], controllers: [MeController, TokensController] })
export class TokensModule {}
