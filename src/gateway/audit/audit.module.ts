import { Module } from '@nestjs/common';
import { AuditController } from './audit.controller';
import { AuditResponses } from './audit-responses';

@Module({ controllers: [AuditController], providers: [AuditResponses] })
export class AuditModule {}
