import type { Pack } from '../../api/responses';
import type { StoredPack } from '../../store';

const LIVE_MS = 10 * 60_000;
const WARNING_MS = 24 * 3_600_000;
/** A pack that is down says so every minute. If it is heard for longer without that, the copy that said so is gone. */
const REPORT_LIFETIME_MS = 150_000;

export function packStatus(silentMs: number): Pack['status'] {
  if (silentMs < LIVE_MS) return 'live';
  return silentMs < WARNING_MS ? 'warning' : 'critical';
}

/** A pack's status goes by how long it has been silent, unless it has said that it is down. */
export function packHealth(
  { lastSeen, down }: Pick<StoredPack, 'lastSeen' | 'down'>,
  now: number,
): Pick<Pack, 'status' | 'reason'> {
  const status = packStatus(now - lastSeen);
  const isDown = status === 'live' && down && lastSeen - down.reportedAt < REPORT_LIFETIME_MS;
  return isDown ? { status: 'down', reason: down.reason } : { status };
}
