import { render } from './environment';

const mockLoaded: string[] = [];
const mockRecord = (name: string) => {
  mockLoaded.push(name);
  return jest.requireActual(name);
};
jest.mock('re2js', () => mockRecord('re2js'));
jest.mock('nunjucks/src/filters', () => mockRecord('nunjucks/src/filters'));
jest.mock('nunjucks/src/compiler', () => mockRecord('nunjucks/src/compiler'));

test("libraries load on first use, and nunjucks' compiler never does", () => {
  expect(render("{{ 'a'|upper }}")).toBe('A');
  expect(mockLoaded).toEqual([]);
  expect(render("{{ 'a'|match:'a' }} {{ 'a'|capitalize }}")).toBe('True A');
  expect(mockLoaded).toEqual(['re2js', 'nunjucks/src/filters']);
});
