import { Module } from '@nestjs/common';
import { FlowsController } from './flows.controller';
import { FlowUploads } from './flow-uploads';
import { PausesController } from './pauses.controller';
import { VersionsController } from './versions.controller';

@Module({ controllers: [FlowsController, PausesController, VersionsController], providers: [FlowUploads] })
export class FlowsModule {}
