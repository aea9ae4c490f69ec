// A pack with one command. Run it with `npx tsx examples/dice-pack.mts`, or with plain `node` from 22.18 on.
import { randomInt } from 'node:crypto';
import { createPack } from 'catchflow/sdk';
import { z } from 'zod';

await createPack({
  name: 'Dice',
  commands: {
    Roll: {
      input: z.object({ sides: z.number().int().min(1) }),
      events: ['Rolled'],
      handle: ({ sides }) => ({ event: 'Rolled', payload: { number: randomInt(sides) + 1 } }),
    },
  },
}).run();
