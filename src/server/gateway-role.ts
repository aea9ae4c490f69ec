import { type Gateway, startGateway } from '../gateway';
import { createLogger } from '../logging';
import { loadPack, loadPacksFile, packsToServe } from '../packs';
import { unlessAborted } from '../sdk/deadline';
import { nodeFetch } from '../sdk/node-fetch';
import type { Core } from './core';
import { deadPacksJob } from './dead-packs-job';
import type { Lifetime } from './lifetime';
import { explainListenFailure } from './port-check';

/** It has to leave time for the other parts to stop. */
const PACK_STOP_TIMEOUT_MS = 5000;

/** Serves the HTTP API and runs the built-in and configured packs, neither of which needs Temporal. Gives the API's URL. */
export async function startGatewayRole(
  { settings, logger, stopping, onStop }: Lifetime,
  { store, service, jobs }: Core,
  runsCanAdvance: () => boolean | Promise<boolean>,
): Promise<string> {
  const connection = {
    url: 'http://localhost',
    token: '',
    fetch: nodeFetch({ createConnection: () => gateway.connect() }),
    stopTimeoutMs: PACK_STOP_TIMEOUT_MS,
  };
  // A pack's errors may quote its input.
  const redact = (text: string): string => service.secrets.redactOutput(text);
  const file = await loadPacksFile(settings, logger);
  const context = {
    settings,
    logger: createLogger(settings, process.stderr, redact),
    file,
    redact,
    connection,
  };
  const packs = await Promise.all(packsToServe(context).map((name) => loadPack(name, context)));

  const hooks = packs.find((pack) => pack.hooks)?.hooks;

  let packsAreRegistered = false;
  const isReady = (): boolean | Promise<boolean> => packsAreRegistered && runsCanAdvance();
  const gateway: Gateway = await startGateway({ service, store, settings, logger, isReady, hooks }).catch(
    (error: unknown) => {
      throw explainListenFailure(error, settings, 'port');
    },
  );
  onStop(() => gateway.close());

  onStop(() => Promise.all(packs.map((pack) => pack.stop())));
  await unlessAborted(stopping, Promise.all(packs.map((pack) => pack.start())));
  packsAreRegistered = true;
  if (settings.deleteDeadPacks) jobs.add(deadPacksJob(store, settings, logger));
  return gateway.url;
}
