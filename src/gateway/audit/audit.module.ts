import { Module } from '@nestjs/common';
import { AuditController } from './audit.controller';
import { AuditAnswers } from './audit-answers';

@Module({ controllers: [AuditController], providers: [AuditAnswers] })
export class AuditModule {}
