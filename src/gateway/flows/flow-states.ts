import { z } from 'zod';
import type { FlowState } from '../../api/responses';
import { currentTime } from '../../clock';
import type { Flow } from '../../engine/flow';
import { nextTimesOf } from '../../rules/control';
import type { RunService } from '../../service';
import { timeResponse, timeSchema, unlessEmpty } from '../http';

export const pauseSchema = z.object({ since: timeSchema, by: z.string().optional() });

export const flowStateFields = {
  paused: pauseSchema.optional(),
  file: z.string().optional().describe('The file that `--flows` loaded it from'),
  nextTimes: z.array(timeSchema).optional().describe('When its schedules are next due'),
};

/** By flow name. */
export async function pausesOf(service: RunService): Promise<Map<string, NonNullable<FlowState['paused']>>> {
  const pauses = await service.control.pauses();
  return new Map(pauses.map(({ flow, since, by }) => [flow, { since: timeResponse(since), by }]));
}

/** Gives a way to tell the state of any live version, with its next `times` if it has a schedule. */
export async function flowStates(
  service: RunService,
  times: number,
): Promise<(version: { flow: Flow; file?: string }) => FlowState> {
  const pauses = await pausesOf(service);
  return ({ flow, file }) => ({
    paused: pauses.get(flow.name),
    file,
    nextTimes: unlessEmpty(nextTimesOf(flow, currentTime(), times).map((time) => timeResponse(time))),
  });
}
