import { type DynamicModule, Module } from '@nestjs/common';
import { InfoModule } from './info/info.module';
import { type GatewayParts, PartsModule } from './parts.module';

@Module({
  imports: [
    // The API browser lists the routes in this order.
    InfoModule,
  ],
})
export class GatewayModule {
  static of(parts: GatewayParts): DynamicModule {
    return { module: GatewayModule, imports: [PartsModule.of(parts)] };
  }
}
