// Edition 1 keeps Flyte's answers. Where they surprise, the upload says so.
import { compileTemplate, parseJson, type Value } from '../../src/template';
import { failureOf } from './environment';

const literals = parseJson('{"n": 0, "total": 9.5, "flag": false, "list": [1, 2]}') as Map<string, Value>;
const findings = (source: string) => compileTemplate(source).warnings(['Event', 'Context', 'item'], literals);
const cron = (schedule: string) => `{{ Event.CreatedAt|matchesCron:'${schedule}' }}`;

test.each([
  [cron('0 22-6 * * *'), 'warning', 'write 22-23,0-6'],
  [cron('0 9 * * FRI-MON'), 'warning', 'write 5-6,0-1'],
  [cron('0 9 * NOV-FEB *'), 'warning', 'write 11-12,1-2'],
  [cron('0 24 * * *'), 'warning', 'from 0 to 23'],
  [cron('60 9 * * *'), 'warning', 'from 0 to 59'],
  [cron('0 9 0 * *'), 'warning', 'from 1 to 31'],
  [cron('0 9 31 2 *'), 'warning', 'a day that the month has'],
  [cron('0 9 20 * 1#1'), 'warning', 'a day that the month has'],
  [cron('0 0 9 * * *'), 'warning', 'meant as the seconds'],
  [cron('0 30 9 * * *'), 'warning', 'meant as the seconds'],
  [cron('0 0 9 * * MON-FRI'), 'warning', 'meant as the seconds'],
  [cron('0 */5 * * * *'), 'hint', 'meant as the seconds'],
  [cron('0 9,24 * * *'), 'hint', 'from 0 to 23'],
  ['{{ Context.n == 0 }}', 'warning', 'Context.n|float'],
  ["{{ -1 != Context['other'] }}", 'warning', 'Context.other|float'],
  ['{{ Context.n in [0, 1] }}', 'warning', 'Context.n|float'],
  ['{{ Context.flag == false }}', 'warning', "Context.flag|lower with 'false'"],
  ['{{ Context.total + 1 }}', 'hint', 'Context.total|float'],
  ['{{ 2 * Context.total }}', 'hint', 'Context.total|float'],
  ['{{ Context.total > 9 }}', 'hint', 'Context.total|float'],
  ['{{ Context.n|add:1 }}', 'hint', 'Context.n|float + 1'],
  ['{{ not Context.flag }}', 'hint', "with 'true'"],
  ['{{ Context.flag and item }}', 'hint', "with 'true'"],
  ['{% if item %}{% elif Context.n %}{% endif %}', 'hint', 'Context.n|float'],
  ['{{ Context.list|length }}', 'hint', 'unmarshalJson(Context.list)'],
  ['{% for x in Context.list %}{% endfor %}', 'hint', 'unmarshalJson(Context.list)'],
  ['{{ Event.ReceivedAt - Event.CreatedAt }}', 'warning', 'a.Unix - b.Unix'],
  ['{{ item.CreatedAt.UTC < Event.CreatedAt }}', 'warning', 'a.Before(b)'],
  ['{{ item.CreatedAt - 5 }}', 'hint', 'a.Unix - b.Unix'],
  ['{{ Event.ReceivedAt.Sub(Event.CreatedAt) }}', 'warning', 'a.Unix - b.Unix'],
  ["{% set t = Event.CreatedAt %}{{ t.In('Europe/Berlin') }}", 'warning', 'edition: 2'],
  ['{{ Event.CreatedAt.year }}', 'warning', 'Year'],
  ["{{ Event.CreatedAt|date:'%Y-%m-%d' }}", 'warning', '2006-01-02'],
  ["{{ Event.CreatedAt.Format('YYYY-MM-DD') }}", 'warning', '2006-01-02'],
  ["{% now 'Y-m-d' %}", 'warning', '2006-01-02'],
  ["{{ Event.CreatedAt|date:'Q1 %Y' }}", 'hint', '2006-01-02'],
  ['{{ now() }}', 'warning', /^write Event.ReceivedAt or/],
  ['{{ range(3) }}', 'warning', 'edition: 2'],
])('%s gets a %s', (source, level, fix) => {
  expect(findings(source)).toEqual([
    expect.objectContaining({
      level,
      fix: typeof fix === 'string' ? expect.stringContaining(fix) : expect.stringMatching(fix),
    }),
  ]);
});

test.each([
  ...[
    '0 9 * * SAT-SUN',
    '0 0-24 * * 7',
    '0 9 29 2 MON',
    '0 9 L 2 *',
    '*/90 * * * *',
    '0 9 1 1 * 2030',
    '@5minutes',
  ].map(cron),
  "{{ Context.n == '0' }} {{ Context.n + 1 }} {{ Context.n > 3 }} {{ Context.n|integer == 0 }} {{ Context.flag }}",
  '{{ Context.total|float + 1 }} {{ Context.total + 1.0 }} {{ Context.total * Event.Payload.n }} {{ not Context.other }}',
  '{{ Event.ReceivedAt.Unix - Event.CreatedAt.Unix }} {{ Event.CreatedAt.Weekday.String }} {{ Event.Payload.CreatedAt - 1 }}',
  "{{ Event.CreatedAt|date:'15%3A04' }} {{ item.CreatedAt.AddDate(0, 0, 1).Before(Event.CreatedAt) }}",
  '{% with Context=item %}{{ Context.n == 0 }}{% endwith %}',
])('%s gets nothing', (source) => {
  expect(findings(source)).toEqual([]);
});

test.each([
  ['max', 'write |sort|last'],
  ['unique', 'only edition 2 has |unique'],
  ['uper', "did you mean 'upper'?"],
])('the unknown filter %s gets advice that works', (name, advice) => {
  expect(failureOf(() => compileTemplate(`{{ a|${name} }}`)).message).toContain(advice);
});
