import { createLogger } from '../../src/logging';

function logged(isTTY: boolean, text: string) {
  let output = '';
  const logger = createLogger({ logLevel: 'info' }, { isTTY, write: (line) => (output += line) });
  logger.debug('below the level');
  logger.warn({ flow: text }, '%s', text);
  return output;
}

const UNRULY = 'red\u001b[31m\nline\u009b\u202e';

test('away from a terminal, a record is one line of JSON that keeps the text', () => {
  const output = logged(false, UNRULY);
  expect(output).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(output)).toMatchObject({ level: 'warn', msg: UNRULY, flow: UNRULY });
});

test("on a terminal, a record is one readable line, and users' text cannot steer the terminal", () => {
  expect(logged(true, 'deploy')).toMatch(/^\d\d:\d\d:\d\d WARN {2}deploy flow=deploy\n$/);
  expect(logged(true, UNRULY)).toMatch(/^[ -~]+\n$/);
});
