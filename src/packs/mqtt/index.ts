import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { ErrorWithReasonCode, type MqttClient } from 'mqtt';
import { z } from 'zod';
import { unlessAborted, withDeadline } from '../../sdk/deadline';
import { CommandFailure } from '../command-failure';
import { command, type Connector, type ConnectorContext } from '../connector';
import { Loss } from '../network/loss';
import { publishInput, writeValue } from '../network/message';
import { OnDemand } from '../network/on-demand';
import { brokerFailure, connected, openClient } from './client';
import type { Config } from './config';
import { subscribe } from './subscribe';

interface Publisher {
  client: MqttClient;
  lost: AbortSignal;
}

const input = publishInput.extend({
  topic: z.string().regex(/^[^#+\0]+$/, { error: 'it cannot be empty, or hold a + or a #' }),
  retain: z.boolean().optional().describe('Has the broker keep it for later subscribers'),
});

export function create(config: Config, context: ConnectorContext): Connector {
  // A connection of its own, since the subscriber stops reading while the gateway is busy.
  const publisher = new OnDemand(
    (forget) => openPublisher(config, context, forget),
    ({ client }) => client.endAsync(true),
  );

  const publish = command({
    input,
    events: ['Published'],
    async handle(message, { exact, signal }) {
      const { topic, key, headers, retain } = message;
      const value = writeValue(message, exact) ?? '';
      const userProperties = { ...headers, ...(key !== undefined && { key }) };
      const properties = Object.keys(userProperties).length > 0 ? { userProperties } : undefined;
      if (properties && config.version !== '5')
        throw new Error('MQTT 3.1.1 has no key or headers. Leave them out.');

      const { client, lost } = await publisher.get().catch((error: unknown) => {
        context.reconnect(brokerFailure(config, error));
        throw brokerFailure(config, error);
      });
      await withDeadline([signal, lost], undefined, (ended) =>
        unlessAborted(ended, client.publishAsync(topic, value, { qos: 1, retain, properties })),
      ).catch((error: unknown) => {
        if (lost.aborted || !(error instanceof ErrorWithReasonCode)) throw brokerFailure(config, error);
        throw new CommandFailure(`The broker refused a message for ${topic}. ${error.message}.`, {
          code: error.code,
        });
      });
      return { event: 'Published', payload: { topic } };
    },
  });

  return {
    commands: { Publish: publish },
    events: config.topics.length > 0 ? ['Message'] : [],
    async connect(link) {
      await (config.topics.length > 0 ? subscribe(config, link, context) : publisher.get()).catch(
        (error: unknown) => {
          throw brokerFailure(config, error);
        },
      );
    },
    close: () => publisher.close(),
  };
}

async function openPublisher(
  config: Config,
  context: ConnectorContext,
  forget: () => void,
): Promise<Publisher> {
  const lost = new AbortController();
  setMaxListeners(0, lost.signal);
  const loss = new Loss(lost.signal);
  loss.happened.catch((cause: unknown) => {
    forget();
    lost.abort(cause);
  });
  const client = openClient(
    config,
    { clientId: `catchflow${randomBytes(7).toString('hex')}` },
    loss,
    context,
  );
  await connected(client, loss);
  return { client, lost: lost.signal };
}
