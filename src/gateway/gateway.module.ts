import { type DynamicModule, Module } from '@nestjs/common';
import type { Access } from './access/access';
import { ActionsModule } from './actions/actions.module';
import { ActivityModule } from './activity/activity.module';
import { AuditModule } from './audit/audit.module';
import { BacktestsModule } from './backtests/backtests.module';
import { BulkModule } from './bulk/bulk.module';
import { ConsoleModule } from './console/console.module';
import { DatastoreModule } from './datastore/datastore.module';
import { EventsLogModule } from './events-log/events-log.module';
import { EventsModule } from './events/events.module';
import { FlowsModule } from './flows/flows.module';
import { HooksModule } from './hooks/hooks.module';
import { InfoModule } from './info/info.module';
import { McpModule } from './mcp/mcp.module';
import { MetricsModule } from './metrics/metrics.module';
import { OpenApiModule } from './openapi/openapi.module';
import { OverviewModule } from './overview/overview.module';
import { PacksModule } from './packs/packs.module';
import { type GatewayParts, PartsModule } from './parts.module';
import { QuestionsModule } from './questions/questions.module';
import { QueuesModule } from './queues/queues.module';
import { RunsModule } from './runs/runs.module';
import { SchemasModule } from './schemas/schemas.module';
import { SearchModule } from './search/search.module';
import { SourcesModule } from './sources/sources.module';
import { TokensModule } from './tokens/tokens.module';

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
    SearchModule,
    BulkModule,
    QuestionsModule,
    OverviewModule,
    SourcesModule,
    EventsLogModule,
    AuditModule,
    BacktestsModule,
    McpModule,
    ActivityModule,
    TokensModule,
    ConsoleModule,
  ],
})
export class GatewayModule {
  static of(parts: GatewayParts, access: Access): DynamicModule {
    return { module: GatewayModule, imports: [PartsModule.of(parts, access)] };
  }
}
