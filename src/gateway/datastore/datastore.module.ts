import { Module } from '@nestjs/common';
import { DatastoreController } from './datastore.controller';

@Module({ controllers: [DatastoreController] })
export class DatastoreModule {}
