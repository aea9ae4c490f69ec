import type { BaseOptions } from '@platformatic/kafka';
import { CommandFailure, describeFailure } from '../command-failure';
import type { ConnectorContext } from '../connector';
import { connectionFix, explain } from '../network/explain';
import { tlsOptions } from '../network/tls';
import type { Config } from './config';

export function clientOptions(config: Config, context: ConnectorContext): BaseOptions {
  const { brokers, sasl } = config;
  const tls = tlsOptions(config, context);
  return {
    clientId: 'catchflow',
    bootstrapBrokers: brokers,
    connectTimeout: 10_000,
    ...((config.tls || Object.keys(tls).length > 0) && { tls, tlsServerName: brokers.some(isNamed) }),
    ...(sasl && { sasl: { mechanism: sasl.mechanism, username: sasl.user, password: sasl.password } }),
  };
}

/** Hosted clusters route by the name that TLS announces, which may not be an address. */
function isNamed(broker: string): boolean {
  return !/^([\d.]+|\[.*\]):\d+$/.test(broker);
}

/** The library wraps a cause once for each retry and each broker, under messages that say nothing. */
function rootOf(error: unknown): unknown {
  if (error instanceof AggregateError && error.errors.length > 0) return rootOf(error.errors.find(Boolean));
  const isWrapper = error instanceof Error && error.cause instanceof AggregateError;
  return isWrapper && !/SASL/.test(error.message) ? rootOf(error.cause) : error;
}

/** Whether a broker answered, and said no. */
export function isRefusal(error: unknown): boolean {
  const { code } = rootOf(error) as { code?: string };
  return code === 'PLT_KFK_PROTOCOL' || code === 'PLT_KFK_USER';
}

export function kafkaFailure({ brokers }: Config, error: unknown): Error {
  if (error instanceof CommandFailure) return error;
  const cause = rootOf(error);
  const what = isRefusal(cause) ? 'Kafka refused' : `The connection to Kafka at ${brokers.join(', ')} failed`;
  return explain(what, cause, fixOf(cause));
}

function fixOf(cause: unknown): string {
  const message = describeFailure(cause);
  if (/Unknown topic/.test(message)) return 'Create the topic, or check its name.';
  if (/SASL|authentication/i.test(message)) return 'Check sasl.';
  if (/authorization/i.test(message)) return "Check the user's rights to the topic and the group.";
  if (/zstd/i.test(message)) return 'Records that are compressed with zstd need Node.js 22.15 or later.';
  return isRefusal(cause) ? "The broker's log may say more." : connectionFix(cause, 'brokers, tls and sasl');
}
