import { type DynamicModule, Module } from '@nestjs/common';
import type { Logger } from '../logging';
import type { Hooks } from '../packs';
import { RunService } from '../service';
import type { Settings } from '../settings';
import { Store } from '../store';
import { Access } from './access/access';

export type ReadinessCheck = () => boolean | Promise<boolean>;

export interface GatewayParts {
  service: RunService;
  store: Store;
  settings: Settings;
  logger: Logger;
  /** Whether runs can advance. The gateway checks the database itself. */
  isReady: ReadinessCheck;
  /** Undefined unless the Webhook pack runs in this process. */
  hooks?: Hooks;
}

// `RunService`, `Store` and `Access` are injected by class, the rest with `@Inject(token)`.
export const SETTINGS = Symbol('Settings');
export const LOGGER = Symbol('Logger');
export const HOOKS = Symbol('Hooks');
export const IS_READY = Symbol('ReadinessCheck');

/** Offers every module the parts that the gateway was started with. */
@Module({})
export class PartsModule {
  static of(
    { service, store, settings, logger, isReady, hooks }: GatewayParts,
    access: Access,
  ): DynamicModule {
    const providers = [
      { provide: RunService, useValue: service },
      { provide: Store, useValue: store },
      { provide: Access, useValue: access },
      { provide: LOGGER, useValue: logger },
      { provide: SETTINGS, useValue: settings },
      { provide: HOOKS, useValue: hooks ?? null },
      { provide: IS_READY, useValue: isReady },
    ];
    return { module: PartsModule, global: true, providers, exports: providers };
  }
}
