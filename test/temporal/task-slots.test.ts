import { TaskSlots } from '../../src/temporal/task-slots';

let now = 0;
beforeAll(() => jest.spyOn(performance, 'now').mockImplementation(() => now));

function fill(slots: TaskSlots) {
  const permits = [];
  for (let permit; (permit = slots.tryReserveSlot()); permits.push(permit)) slots.markSlotUsed({ permit });
  return permits;
}

/** Takes on as many tasks as it may, and ends them after this long. Gives their number. */
function round(slots: TaskSlots, milliseconds: number) {
  const permits = fill(slots);
  now += milliseconds;
  for (const permit of permits) slots.releaseSlot({ permit });
  return permits.length;
}

test('a worker whose tasks are overdue takes on fewer, and more again once they are quick', () => {
  const slots = new TaskSlots();
  expect([7000, 7000, 11_000, 11_000].map((milliseconds) => round(slots, milliseconds))).toEqual([
    40, 40, 40, 2,
  ]);
  const counts = Array.from({ length: 20 }, () => round(slots, 10));
  expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  expect([counts[0], counts.at(-1)]).toEqual([2, 40]);
});

test('a poll waits for a task to end, unless it is called off', async () => {
  const slots = new TaskSlots();
  const [permit] = fill(slots);
  const calledOff = new AbortController();
  const polls = [calledOff, new AbortController()].map(({ signal }) => slots.reserveSlot({}, signal));
  calledOff.abort();
  await expect(polls[0]).rejects.toBe(calledOff.signal.reason);
  slots.releaseSlot({ permit });
  await expect(polls[1]).resolves.toEqual({});
});
