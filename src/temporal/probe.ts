import { Connection } from '@temporalio/client';
import type { Settings } from '../settings';
import { credentialsOf } from './connection-options';

export const PROBE_MS = 2000;

/** Tells whether Temporal answers, for a process that has no worker. */
export class TemporalProbe {
  private readonly connection: Connection;
  private readonly namespace: string;

  constructor(address: string, settings: Settings) {
    this.namespace = settings.temporalNamespace;
    this.connection = Connection.lazy({
      address,
      ...credentialsOf(settings),
      // No retries, and no pause of minutes after a long outage.
      interceptors: [],
      channelArgs: {
        'grpc.max_reconnect_backoff_ms': PROBE_MS,
        // The worker's client ignores http_proxy, and this one must reach what that one does.
        'grpc.enable_http_proxy': 0,
      },
    });
  }

  /** Undefined if it does not answer. */
  namespaceId(): Promise<string | undefined> {
    const { connection, namespace } = this;
    return connection
      .withDeadline(Date.now() + PROBE_MS, () => connection.workflowService.describeNamespace({ namespace }))
      .then(
        ({ namespaceInfo }) => namespaceInfo?.id ?? '',
        () => undefined,
      );
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
