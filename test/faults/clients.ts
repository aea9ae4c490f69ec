import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Case } from './cases';
import type { AcknowledgedEvent, Take } from './history';
import type { Random } from './random';

const PATIENCE_MS = 5000;
const RETRY_MS = 300;

/** Packs that repeat each request, at any gateway, until it is answered. They record what they sent and got. */
export class Clients {
  readonly events: AcknowledgedEvent[] = [];
  readonly takes: Take[] = [];
  readonly mishaps: string[] = [];
  /** Requests that are not yet acknowledged, takes apart. */
  pending = 0;
  lostAnswers = 0;
  private stopped = false;
  private readonly attempts = new Map<string, number>();

  constructor(
    private readonly urls: string[],
    private readonly random: Random,
  ) {}

  async play(name: string, steps: Case, afterMs = 0) {
    this.pending++;
    await sleep(afterMs);
    let count = 0;
    for (const step of steps) {
      await Promise.all(
        step.map(async ({ name: event, fields, pauseMs = 0 }) => {
          const payload = { case: name, n: count++, ...fields };
          await sleep(pauseMs);
          const sentAt = Date.now();
          const answer = await this.post('Source/events', { event, payload }, randomUUID());
          if (!answer) return;
          this.events.push({
            name: event,
            payload,
            id: Number(answer.json.id),
            sentAt,
            acknowledgedAt: Date.now(),
          });
        }),
      );
    }
    this.pending--;
  }

  /**
   * A pack with a `restMs` leaves its queue alone for up to that long, so that deadlines pass. One with a `deafMs` loses
   * the first answer that has an action, and repeats the take at once or after that long, across the deadline.
   */
  async serve(pack: string, { restMs = 0, deafMs = 0 } = {}) {
    // A key is kept until it yields an action, since a request that was given up on may yet claim one.
    let key = randomUUID();
    let lost: string | undefined;
    while (!this.stopped) {
      const answer = await this.post(`${pack}/actions/take?wait=${restMs ? 0 : 2}`, undefined, key);
      if (!answer?.json) {
        await sleep(this.random.between(0, restMs));
        continue;
      }
      if (deafMs > 0 && answer.json.links[0].href !== lost) {
        lost = answer.json.links[0].href;
        await sleep(this.lostAnswers++ % 2 === 0 ? deafMs : 0);
        continue;
      }
      const { command, input, links } = answer.json;
      const take = {
        actionId: links[0].href.split('/').at(-2),
        pack,
        command,
        input,
        askedAt: answer.sentAt,
      };
      this.takes.push(take);
      key = randomUUID();
      if (command !== 'Ignore') void this.answer(take);
    }
  }

  stop() {
    this.stopped = true;
  }

  private async answer(take: Take) {
    this.pending++;
    const work = JSON.stringify([take.command, take.input]);
    const attempt = (this.attempts.get(work) ?? 0) + 1;
    this.attempts.set(work, attempt);
    const name = attempt <= Number(take.input.failures ?? 0) ? 'FATAL' : 'Done';
    const payload = { case: take.input.case, value: `v${this.random.between(0, 1e9)}` };
    await sleep(this.random.between(0, 300));
    const path = `${take.pack}/actions/${take.actionId}/result`;
    if (await this.post(path, { event: name, payload })) take.result = { name, payload };
    this.pending--;
  }

  /** Undefined if it was refused for good, or the clients were stopped first. */
  private async post(path: string, body: object | undefined, key?: string) {
    while (!this.stopped) {
      const sentAt = Date.now();
      const answer = await fetch(`${this.random.pick(this.urls)}/v1/packs/${path}`, {
        method: 'POST',
        headers: key === undefined ? {} : { 'idempotency-key': key },
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(PATIENCE_MS),
      })
        .then(async (response) => ({ status: response.status, text: await response.text() }))
        .catch(() => undefined);
      if (answer && answer.status < 300)
        return { json: answer.text ? JSON.parse(answer.text) : undefined, sentAt };
      if (answer && answer.status !== 503) {
        this.mishaps.push(`${path} gave ${answer.status}: ${answer.text}`);
        if (answer.status < 500) return undefined;
      }
      await sleep(RETRY_MS);
    }
    return undefined;
  }
}
