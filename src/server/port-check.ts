import { describeError } from '../logging';
import { nameSetting, type Settings, StartupError } from '../settings';
import { LOOPBACK, probePort } from '../temporal/ports';

type PortSetting = 'port' | 'workerPort' | 'temporalPort' | 'temporalUiPort';

const hostOf = (settings: Settings, name: PortSetting): string =>
  name === 'port' || name === 'workerPort' ? settings.host : LOOPBACK;

/** Refuses the start before anything is fetched or spawned. */
export async function checkPorts(
  settings: Settings,
  names: Exclude<PortSetting, 'workerPort'>[],
): Promise<void> {
  for (const name of names) {
    const port = settings[name];
    const twin = names.find((other) => other !== name && port !== 0 && settings[other] === port);
    if (twin) {
      throw new StartupError(
        `${nameSetting(name)} and ${nameSetting(twin)} are both ${port}. Give each a port of its own.`,
      );
    }
    await probePort(port, hostOf(settings, name)).catch((error: unknown) => {
      throw explainListenFailure(error, settings, name);
    });
  }
}

/** Gives back any other kind of error as it is. */
export function explainListenFailure(error: unknown, settings: Settings, name: PortSetting): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return error;
  const host = hostOf(settings, name);
  const place = `Port ${settings[name]} on ${host}`;
  if (code === 'EADDRINUSE') {
    const orUseIt =
      name === 'temporalPort' ? ` If that is a Temporal, ${nameSetting('temporalAddress')} can name it.` : '';
    return new StartupError(
      `${place} is in use. Stop what listens there, or choose another port with ${nameSetting(name)}.${orUseIt}`,
    );
  }
  return new StartupError(
    code === 'EACCES'
      ? `${place} is closed to this user. Choose one above 1023 with ${nameSetting(name)}.`
      : `Cannot listen on ${host}: ${describeError(error)}. ${nameSetting('host')} must be an address of this machine.`,
  );
}
