import { type DynamicModule, Module } from '@nestjs/common';
import { ActionsModule } from './actions/actions.module';
import { AuditModule } from './audit/audit.module';
import { DatastoreModule } from './datastore/datastore.module';
import { EventsLogModule } from './events-log/events-log.module';
import { EventsModule } from './events/events.module';
import { FlowsModule } from './flows/flows.module';
import { HooksModule } from './hooks/hooks.module';
import { InfoModule } from './info/info.module';
import { MetricsModule } from './metrics/metrics.module';
import { OpenApiModule } from './openapi/openapi.module';
import { PacksModule } from './packs/packs.module';
import { type GatewayParts, PartsModule } from './parts.module';
import { RunsModule } from './runs/runs.module';
import { SchemasModule } from './schemas/schemas.module';

@Module({
  imports: [
    // The API browser lists the routes in this order.
    InfoModule,
    MetricsModule,
    OpenApiModule,
    SchemasModule,
    PacksModule,
    EventsModule,
    HooksModule,
    ActionsModule,
    FlowsModule,
    DatastoreModule,
    RunsModule,
    EventsLogModule,
    AuditModule,
  ],
})
export class GatewayModule {
  static of(parts: GatewayParts): DynamicModule {
    return { module: GatewayModule, imports: [PartsModule.of(parts)] };
  }
}
