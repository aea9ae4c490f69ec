import { dirname, join, relative, sep } from 'node:path';
import { itemValue } from '../../rules';
import { readSettings } from '../../settings';
import { type JsonValue, stringifyJson, toJsonValue } from '../../template';
import type { FlowTest, LoadedFlow } from '../../flow-tests/flow-test';
import { playTest } from '../../flow-tests/play';
import { DEFAULT_SET_UP } from '../../flow-tests/read-tests';
import { withDescendants } from '../../flow-tests/recording';
import { retell } from '../../flow-tests/retell';
import { writeTest } from '../../flow-tests/write-test';
import { CliError } from '../cli-error';
import { readBytes, writeText } from '../files/files';
import { readLocalFlow } from '../files/flow-limits';
import { findFiles } from '../files/find-files';
import { printDiagnostics } from '../print-diagnostics';
import { type ApiClient, route, unlessMissing } from '../remote/api-client';
import { recordBatch, recordRun } from '../remote/record-run';
import { formatFailure } from './run-tests';
import { paint, print } from '../terminal';
import { TestFiles } from './test-files';

const WHY_OTHERWISE =
  'The flow or a datastore item may have changed since the run, or its course depends on a random value.';

/** Writes a server's run as a test of the flow file that has its name, or else of the server's flow. */
export async function testFromRun(
  api: ApiClient,
  id: string,
  paths: string[],
  output?: string,
): Promise<void> {
  const recording = await recordRun(api, id);
  const { run } = recording;
  const local = localFlows(paths);
  const path =
    output ?? join(dirname(local.get(run.flow)?.path ?? '.'), `${run.id.replace(/[^\w-]/g, '_')}.test.yaml`);
  const load = async (name: string): Promise<LoadedFlow> => {
    const found = local.get(name);
    return found
      ? { ...found, path: relative(dirname(path), found.path).replaceAll(sep, '/') }
      : serversFlow(api, name);
  };
  const chained = new Set(withDescendants(run).flatMap(({ flow }) => (flow === run.flow ? [] : [flow])));
  const datastore = new Map<string, JsonValue>();
  const blank: FlowTest = {
    ...DEFAULT_SET_UP,
    name: `replays run ${run.id}`,
    line: 0,
    flow: await load(run.flow),
    flows: await Promise.all([...chained].map(load)),
    datastore,
    steps: [],
  };
  if (blank.flow.flow.kind === 'script') await recordBatch(api, recording, blank.flow.flow);
  const limits = readSettings(process.env);
  const loadItem = (key: string): Promise<JsonValue | undefined> => copyItem(api, key, datastore);
  const { test, unchecked, departure } = await retell(recording, blank, { limits, loadItem });
  writeText(path, writeTest(test), { overwrite: false });

  if (run.id !== id) print(paint(`Run ${id} was chained, so the test begins at ${run.id}.`));
  print(paint(`Wrote ${path}. It holds real payloads, so read it before you share it.`));
  if (unchecked.length > 0) {
    print(paint('These came out otherwise than on the server, so the test leaves them unchecked:', 'yellow'));
    print(...unchecked.map((place) => `  ${paint(place)}`));
  }
  const file = new TestFiles().read(path);
  printDiagnostics(file);
  const failure = file.tests?.[0] && (await playTest(file.tests[0], { limits }));
  if (failure) print(...formatFailure(path, failure));
  if (!file.tests || failure || departure) {
    throw new CliError(
      ['The test does not replay the run.', departure, WHY_OTHERWISE].filter(Boolean).join(' '),
    );
  }
  print(paint('It passes.', 'green'));
}

function localFlows(paths: string[]): Map<string, Required<LoadedFlow>> {
  const found = findFiles(paths).flows.flatMap((path) => {
    const { flow, document = null } = readLocalFlow(readBytes(path));
    return flow ? [[flow.name, { flow, document, path }] as const] : [];
  });
  return new Map(found.reverse());
}

async function serversFlow(api: ApiClient, name: string): Promise<LoadedFlow> {
  const answer = await api.find(route`/v1/flows/${name}`);
  const { flow, document = null } = answer ? readLocalFlow(stringifyJson(answer.exact)) : {};
  if (flow) return { flow, document };
  throw new CliError(`Neither the server nor a file here has the flow ${name}. Name its file or folder.`);
}

async function copyItem(
  api: ApiClient,
  key: string,
  items: Map<string, JsonValue>,
): Promise<JsonValue | undefined> {
  const reply = key === '' ? undefined : await unlessMissing(api.send('GET', route`/v1/datastore/${key}`));
  if (reply && !items.has(key))
    items.set(
      key,
      toJsonValue(itemValue({ key, description: '', contentType: reply.type, value: reply.bytes })),
    );
  return items.get(key);
}
