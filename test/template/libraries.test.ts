import { jinja, render } from './environment';

const mockLoaded: string[] = [];
const mockRecord = (name: string) => {
  mockLoaded.push(name);
  return jest.requireActual(name);
};
jest.mock('croner', () => mockRecord('croner'));
jest.mock('temporal-polyfill', () => mockRecord('temporal-polyfill'));
jest.mock('re2js', () => mockRecord('re2js'));
jest.mock('nunjucks/src/filters', () => mockRecord('nunjucks/src/filters'));
jest.mock('nunjucks/src/compiler', () => mockRecord('nunjucks/src/compiler'));

test("libraries load on first use, and nunjucks' compiler never does", () => {
  expect(render("{{ 'a'|upper }}")).toBe('A');
  expect(mockLoaded).toEqual([]);
  expect(render("{{ 'a'|match:'a' }} {{ 'a'|capitalize }}")).toBe('True A');
  expect(mockLoaded).toEqual(['re2js', 'nunjucks/src/filters']);
});

test('only a named zone loads the calendar, and only a schedule loads cron', () => {
  mockLoaded.length = 0;
  expect(jinja("{{ ('2030-03-30T09:00+01:00'|datetime + '1d')|zone('UTC') }}")).toBe('2030-03-31T08:00:00Z');
  expect(mockLoaded).toEqual([]);
  jinja("{{ now()|nextCron('@daily') }}");
  expect(mockLoaded).toEqual(['croner']);
  jinja("{{ now()|zone('Europe/Berlin') }}");
  expect(mockLoaded).toEqual(['croner', 'temporal-polyfill']);
});
