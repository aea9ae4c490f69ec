import { readFlow } from '../../src/language';
import { stringifyJson } from '../../src/template';
import { exchanges, scenarioFlows, uploads } from './recorded-flows';

test.each([...uploads, ...scenarioFlows])('$note: accepted is $isAccepted', ({ source, isAccepted }) => {
  const { flow, diagnostics } = readFlow(source);
  expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(!isAccepted);
  expect(flow !== undefined).toBe(isAccepted);
});

test.each(['build', 'alert'])('the flow %s is shown as Flyte shows it', (name) => {
  const read = uploads.map(({ source }) => readFlow(source)).findLast(({ flow }) => flow?.name === name);
  const shown = exchanges.findLast(
    ({ request, response }) => request.path === `/v1/flows/${name}` && typeof response.body === 'object',
  );
  expect(JSON.parse(stringifyJson(read!.document!))).toEqual({
    ...(shown!.response.body as object),
    links: undefined,
  });
});
