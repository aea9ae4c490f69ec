import { Module } from '@nestjs/common';
import { FlowsController } from './flows.controller';
import { FlowUploads } from './flow-uploads';

@Module({ controllers: [FlowsController], providers: [FlowUploads] })
export class FlowsModule {}
