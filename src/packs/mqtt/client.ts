import { connect, type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import { describeFailure } from '../command-failure';
import type { ConnectorContext } from '../connector';
import { connectionFix, explain } from '../network/explain';
import type { Loss } from '../network/loss';
import { tlsOptions } from '../network/tls';
import type { Config } from './config';

const CONNECT_TIMEOUT_MS = 10_000;

/** A client that connects once, and reports its end to `loss`. */
export function openClient(
  config: Config,
  options: IClientOptions,
  loss: Loss,
  context: ConnectorContext,
): MqttClient {
  const client = connect(config.url, {
    ...options,
    ...tlsOptions(config, context),
    ...((config.user ?? config.password) && { username: config.user, password: config.password }),
    protocolVersion: config.version === '5' ? 5 : 4,
    connectTimeout: CONNECT_TIMEOUT_MS,
    reconnectPeriod: 0,
  });
  client.on('error', loss.report);
  client.on('disconnect', ({ reasonCode = 0 }) => loss.report(new Error(reasonOf(reasonCode))));
  client.on('close', () => loss.report(new Error('it closed the connection')));
  loss.happened.catch(() => client.end(true));
  return client;
}

export function connected(client: MqttClient, loss: Loss): Promise<unknown> {
  return loss.during(new Promise((resolve) => client.once('connect', resolve)));
}

export function reasonOf(code: number): string {
  return (ReasonCodes as Record<number, string | undefined>)[code] ?? `reason ${code}`;
}

export function brokerFailure({ url }: Config, cause: unknown): Error {
  return explain(`The connection to the MQTT broker ${new URL(url).host} failed`, cause, fixOf(cause));
}

function fixOf(cause: unknown): string {
  const message = describeFailure(cause);
  if (/authorized|password/i.test(message)) return 'Check user and password.';
  if (/protocol version/i.test(message)) return 'For an older broker, set version to 3.1.1.';
  if (/closed the connection|taken over/i.test(message)) {
    return 'Check that it is running, and that no other client has the same clientId.';
  }
  return connectionFix(cause, 'url');
}
