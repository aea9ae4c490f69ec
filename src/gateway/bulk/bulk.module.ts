import { Module } from '@nestjs/common';
import { BulkRunner } from './bulk-runner';
import { BulkController } from './bulk.controller';

@Module({ controllers: [BulkController], providers: [BulkRunner] })
export class BulkModule {}
