import type { FastifyReply, FastifyRequest } from 'fastify';
import { formatSize, nameSetting, type Settings } from '../../settings';
import { Problem, RETRY_SOON } from './problem';

/** A result and the start of a run count as events. A registration, whose schemas can be large, gets the higher limit. */
const SETTING_OF = {
  event: 'maxEventBytes',
  datastore: 'maxItemBytes',
  flow: 'maxFlowBytes',
  pack: 'maxEventBytes',
} as const;

export type BodyKind = keyof typeof SETTING_OF;

/** Large uploads never keep a body of this size out. */
const SMALL_BODY_BYTES = 65_536;

/** Bounds each body, and the bytes of all large ones that have yet to be answered. */
export class BodyLimits {
  private buffered = 0;
  private readonly shares = new Map<FastifyRequest, number>();

  constructor(readonly settings: Settings) {}

  /** Call it for each request, before its body is read. */
  watch({ request, raw: response }: FastifyReply): void {
    const { headers, socket } = request;
    if (!headers['transfer-encoding'] && !(Number(headers['content-length']) > SMALL_BODY_BYTES)) return;
    this.shares.set(request, 0);
    const release = (): void => {
      socket.off('close', release);
      this.release(request);
    };
    response.once('close', release);
    // A response that is queued behind another on its connection does not hear of a hang-up.
    socket.once('close', release);
  }

  tooLarge(kind: BodyKind, size: number): Problem | undefined {
    const { maxFlowBytes, maxEventBytes } = this.settings;
    const name = kind === 'pack' && maxFlowBytes > maxEventBytes ? 'maxFlowBytes' : SETTING_OF[kind];
    const limit = this.settings[name];
    if (size <= limit) return undefined;
    const message = `The body is larger than the ${formatSize(limit)} that this route takes. Send less, or raise ${nameSetting(name)}.`;
    return new Problem(413, 'too-large', message);
  }

  /** Notes that `size` bytes of a body have arrived. One that is alone is never too much. */
  tooMuch(request: FastifyRequest, size: number): Problem | undefined {
    const share = size > SMALL_BODY_BYTES ? this.shares.get(request) : undefined;
    if (share === undefined) return undefined;
    const others = this.buffered - share;
    if (others > 0 && others + size > this.settings.maxBufferedBytes) {
      this.release(request);
      const message = `Large bodies under way have used up ${nameSetting('maxBufferedBytes')}. Try again shortly.`;
      return new Problem(503, 'busy', message, RETRY_SOON);
    }
    this.shares.set(request, size);
    this.buffered = others + size;
    return undefined;
  }

  private release(request: FastifyRequest): void {
    this.buffered -= this.shares.get(request) ?? 0;
    this.shares.delete(request);
  }
}
