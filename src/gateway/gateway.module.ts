import { type DynamicModule, Module } from '@nestjs/common';
import { ActionsModule } from './actions/actions.module';
import { AuditModule } from './audit/audit.module';
import { ConsoleModule } from './console/console.module';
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
import { QueuesModule } from './queues/queues.module';
import { RunsModule } from './runs/runs.module';
import { SchemasModule } from './schemas/schemas.module';
import { SourcesModule } from './sources/sources.module';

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
    QueuesModule,
    FlowsModule,
    DatastoreModule,
    RunsModule,
    SourcesModule,
    EventsLogModule,
    AuditModule,
    ConsoleModule,
  ],
})
export class GatewayModule {
  static of(parts: GatewayParts): DynamicModule {
    return { module: GatewayModule, imports: [PartsModule.of(parts)] };
  }
}
