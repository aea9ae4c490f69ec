import { Global, Module } from '@nestjs/common';
import { Indexer } from './indexer';
import { RunFinder } from './run-finder';

@Global()
@Module({ providers: [Indexer, RunFinder], exports: [Indexer, RunFinder] })
export class SearchModule {}
