import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { readSettings } from '../../src/settings';
import { SETTINGS } from '../../src/settings/table';
import { ROOT } from '../support/build';
import { SERVER_VERSION } from '../support/full-temporal';

interface Service {
  image?: string;
  ports?: string[];
  environment: Record<string, string>;
  healthcheck?: object;
  depends_on?: Record<string, { condition: string }>;
}

const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');
const text = read('docker-compose.yml').replace(/\$\{\w+:-([^}]*)\}/g, '$1');
const services: Record<string, Service> = parse(text, { merge: true }).services;
const all = Object.values(services);

test('images are pinned, and Temporal’s to the version that the fault test runs', () => {
  const bases = read('Dockerfile').match(/(?<=^FROM )\S+/gm)!;
  for (const image of [...bases, ...all.flatMap(({ image }) => image ?? [])])
    expect(image).toMatch(/:\d+\.\d+/);
  for (const name of ['temporal', 'temporal-schema', 'temporal-namespace']) {
    expect(services[name].image!.split(':')[1]).toBe(SERVER_VERSION);
  }
});

test('ports are published on loopback only', () => {
  expect(new Set(all.flatMap(({ ports = [] }) => ports.map((port) => port.split(':')[0])))).toEqual(
    new Set(['127.0.0.1']),
  );
});

test('each service that is waited for can say that it is ready, and each mounted file exists', () => {
  for (const [name, { condition }] of all.flatMap((service) => Object.entries(service.depends_on ?? {}))) {
    expect(services[name].healthcheck !== undefined).toBe(condition === 'service_healthy');
  }
  expect(text.match(/(?<= )\/deploy\/[\w.-]+/g)!.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
});

test.each(['gateway', 'worker'])('the %s gets only settings that exist, with valid values', (role) => {
  const fromImage = [...read('Dockerfile').matchAll(/(CATCHFLOW_\w+)=(\S+)/g)].map(([, ...pair]) => pair);
  const env = { ...Object.fromEntries(fromImage), ...services[role].environment };
  const known = Object.values(SETTINGS).map((setting) => setting.env);
  expect(Object.keys(env).filter((name) => !known.includes(name))).toEqual([]);
  expect(
    readSettings(Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value ?? '']))),
  ).toMatchObject({
    host: '0.0.0.0',
    temporalAddress: 'temporal:7233',
  });
});

test('the gateway is told the retention that the namespace gets', () => {
  const unfilled = parse(read('docker-compose.yml'), { merge: true }).services;
  expect(unfilled.gateway.environment).toMatchObject({
    CATCHFLOW_TEMPORAL_RETENTION: unfilled['temporal-namespace'].environment.RETENTION,
  });
});
