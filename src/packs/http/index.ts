import { formatDuration } from '../../engine/duration';
import { type CommandContext, type CommandResult, createPack } from '../../sdk';
import { withDeadline } from '../../sdk/deadline';
import type { Command } from '../../sdk/types';
import { nameSetting, type Settings } from '../../settings';
import type { BuiltInPack, PackContext } from '../built-in-pack';
import { inputSchemaOf, parseInput } from '../check-input';
import { describeFailure, fatalResult } from '../command-failure';
import { checkAllowed } from './allow-list';
import { exchange, type OutgoingRequest } from './exchange';
import { buildRequest, callSchema, type RequestInput, requestSchema } from './request';
import { type HttpResponse, successOf } from './response';

/** Requests mostly wait, and a few slow hosts should not hold up the rest. */
const CONCURRENCY = 50;
const METHOD_COMMANDS = ['Get', 'Post', 'Put', 'Patch', 'Delete'];

export function create({ connection, settings, logger }: PackContext): BuiltInPack {
  if (!settings.httpAllowList?.length) {
    logger.warn(`Http: No host may be called yet. List yours in ${nameSetting('httpAllowList')}.`);
  }

  async function call(
    method: string,
    given: unknown,
    { inputJson, signal }: CommandContext,
  ): Promise<CommandResult> {
    const input = { ...parseInput(callSchema, given), method };
    const request = await buildRequest(input, inputJson);
    return successOf(request, await send(request, { ...input, errorsFail: true }, settings, signal));
  }
  const methodCommand = (name: string): Command => ({
    inputSchema: inputSchemaOf(callSchema),
    events: ['Response'],
    handle: (...given) =>
      call(name, ...given).catch((error: unknown) => {
        logger.warn(`Http: ${name} failed: ${describeFailure(error)}`);
        return fatalResult(error);
      }),
  });
  const Request: Command<typeof requestSchema> = {
    input: requestSchema,
    events: ['Response'],
    async handle(input, { inputJson, signal }) {
      return {
        event: 'Response',
        payload: await send(await buildRequest(input, inputJson), input, settings, signal),
      };
    },
  };

  const commands = {
    ...Object.fromEntries(METHOD_COMMANDS.map((name) => [name, methodCommand(name)])),
    Request,
  };
  return createPack({ ...connection, name: 'Http', concurrency: CONCURRENCY, commands });
}

async function send(
  request: OutgoingRequest,
  { timeout: wanted, errorsFail = false }: RequestInput & { errorsFail?: boolean },
  { httpAllowList = [], httpTimeoutMs, httpMaxResponseBytes: maxBytes }: Settings,
  overdue: AbortSignal,
): Promise<HttpResponse> {
  checkAllowed(request.url, httpAllowList, 'The url');
  const mayFollow = (url: URL): boolean => {
    checkAllowed(url, httpAllowList, 'A redirect');
    return true;
  };
  const tooLarge = (): Error =>
    new Error(
      `The response is larger than ${maxBytes} bytes. ${nameSetting('httpMaxResponseBytes')} sets that limit.`,
    );
  const timeoutMs = Math.ceil(Math.min(wanted ?? Infinity, httpTimeoutMs));
  const timeout = AbortSignal.timeout(timeoutMs);
  return withDeadline([overdue, timeout], undefined, (signal) =>
    exchange(request, { signal, mayFollow, errorsFail, maxBytes, tooLarge }),
  ).catch((error: unknown) => {
    if (!timeout.aborted) throw error;
    const limit = timeoutMs < httpTimeoutMs ? "the input's timeout" : nameSetting('httpTimeoutMs');
    throw new Error(
      `The request to ${request.url.host} timed out after ${formatDuration(timeoutMs)}, which is ${limit}.`,
    );
  });
}
