import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats `attempt` until it neither throws nor gives `false`, and gives its value. Put `expect` inside. */
export async function eventually<T>(attempt: () => T | Promise<T>, { timeoutMs = 60_000 } = {}): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  const neverHeld = new Error(`Still false after ${timeoutMs} ms: ${attempt}`);
  for (let pause = 10; ; pause = Math.min(pause * 1.5, 200)) {
    let failure: unknown = neverHeld;
    try {
      const value = await attempt();
      if (value !== false) return value;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure;
    await sleep(pause);
  }
}
