import { SteadyClock } from '../../src/clock';

const HOUR = 3_600_000;
const START = Date.UTC(2030, 0);

afterEach(() => jest.restoreAllMocks());

function machine() {
  const state = { running: 0, suspended: 0, wrongBy: 0 };
  const warnings: string[] = [];
  jest.spyOn(Date, 'now').mockImplementation(() => START + state.running + state.suspended + state.wrongBy);
  const clock = new SteadyClock((message) => warnings.push(message), {
    running: () => state.running,
    sinceBoot: () => 1_000_000 + state.running + state.suspended,
  });
  const after = (milliseconds: number, change: Partial<typeof state> = {}) => {
    Object.assign(state, change).running += milliseconds;
    return clock.now() - START;
  };
  return { clock, after, warnings };
}

test.each([HOUR, -HOUR])('a step of %i ms that is taken back is ignored, and logged once', (wrongBy) => {
  const { after, warnings } = machine();
  expect([after(1000, { wrongBy }), after(20_000), after(1000, { wrongBy: 0 })]).toEqual([
    1000, 21_000, 22_000,
  ]);
  expect(warnings).toEqual([expect.stringContaining(`stepped 3600 s ${wrongBy > 0 ? 'ahead' : 'back'}`)]);
});

test('a step that lasts is followed after a minute', () => {
  const { after, warnings } = machine();
  expect([after(0, { wrongBy: HOUR }), after(59_000), after(1000)]).toEqual([0, 59_000, HOUR + 60_000]);
  expect(warnings[1]).toContain('now follows it');
});

test('a small correction, and the time for which the machine was suspended, count at once', () => {
  const { after, warnings } = machine();
  expect([after(0, { wrongBy: 2000 }), after(0, { suspended: HOUR })]).toEqual([2000, HOUR + 2000]);
  expect(warnings).toEqual([]);
});

test("a process goes by the database's clock from its first reading", () => {
  const { clock, after, warnings } = machine();
  clock.follow(-HOUR);
  expect(after(1000)).toBe(1000 - HOUR);
  expect(warnings).toEqual([expect.stringContaining("3600 s off the database's")]);
});

test("a step that a reading of the database's clock meets first is logged too", () => {
  const { clock, warnings } = machine();
  for (const ahead of [0, -HOUR, -HOUR]) clock.follow(ahead);
  expect(warnings).toEqual([expect.stringContaining('has stepped 3600 s ahead')]);
});
