import {
  condition,
  defineSignal,
  proxyActivities,
  proxyLocalActivities,
  setHandler,
} from '@temporalio/workflow';
import '../../workflows/no-stack-traces';

// What a Temporal user would write by hand, with the same tuning of the SDK as ours.

interface Activities {
  dispatch(command: string): Promise<void>;
}

const options = { startToCloseTimeout: '1 minute' } as const;
const result = defineSignal<[unknown]>('result');

async function twoSteps(activities: Activities) {
  const results: unknown[] = [];
  setHandler(result, (payload) => void results.push(payload));
  for (const [index, command] of ['First', 'Second'].entries()) {
    await activities.dispatch(command);
    await condition(() => results.length > index);
  }
}

export const lean = () => twoSteps(proxyLocalActivities<Activities>(options));
export const usual = () => twoSteps(proxyActivities<Activities>(options));

export async function count(total: number) {
  let seen = 0;
  setHandler(result, () => {
    seen++;
  });
  await condition(() => seen >= total);
}
