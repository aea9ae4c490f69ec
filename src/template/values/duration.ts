const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

const UNITS = new Map([
  ['w', 7n * DAY],
  ['d', DAY],
  ['h', HOUR],
  ['m', MINUTE],
  ['s', SECOND],
  ['ms', MILLISECOND],
]);
const LONGEST_TEXT = 100;
const PART = /(\d+)(?:\.(\d+))? ?(ms|[wdhms]) ?/gy;
const ISO_8601 = /^P((?:[\d.]+W)?(?:[\d.]+D)?)(?:T(?=\d)((?:[\d.]+H)?(?:[\d.]+M)?(?:[\d.]+S)?))?$/;

/** A length of time. Days are kept apart, since a day in a zone is not always 24 hours long. */
export class DurationValue {
  constructor(
    readonly days: bigint,
    readonly nanoseconds: bigint,
  ) {}

  /** In nanoseconds, at 24 hours to a day. */
  get total(): bigint {
    return this.days * DAY + this.nanoseconds;
  }

  get milliseconds(): number {
    return Number(this.total) / 1e6;
  }

  negated(): DurationValue {
    return new DurationValue(-this.days, -this.nanoseconds);
  }
}

/** Reads `90s`, `1h30m`, `-1.5d`, `PT5M`, or a number of milliseconds. */
export function parseDuration(text: string): DurationValue | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  const trimmed = text.trim();
  const unsigned = trimmed.replace(/^[+-]/, '');
  const [iso, date = '', clock = ''] = ISO_8601.exec(unsigned.replace(',', '.')) ?? [];
  const spelled = iso ? (date + clock).toLowerCase() : unsigned.replace(/^[\d.]+$/, '$&ms');
  let [days, nanoseconds, read] = [0n, 0n, 0];
  for (const [part, whole = '', fraction = '', unit = ''] of spelled.matchAll(PART)) {
    const size = UNITS.get(unit) ?? 0n;
    const length = (BigInt(whole + fraction) * size) / 10n ** BigInt(fraction.length);
    if (size >= DAY) days += length / DAY;
    nanoseconds += size >= DAY ? length % DAY : length;
    read += part.length;
  }
  if (read === 0 || read < spelled.length) return undefined;
  const duration = new DurationValue(days, nanoseconds);
  return trimmed.startsWith('-') ? duration.negated() : duration;
}

/** Hours are not carried into days, so that the text means the same when it is read again. */
export function formatDuration(duration: DurationValue): string {
  const { total } = duration;
  if (total < 0n) return `-${formatDuration(duration.negated())}`;
  const days = duration.days < 0n ? 0n : duration.nanoseconds < 0n ? total / DAY : duration.days;
  const rest = total - days * DAY;
  const parts = [
    [days, 'd'],
    [rest / HOUR, 'h'],
    [(rest % HOUR) / MINUTE, 'm'],
    [(rest % MINUTE) / SECOND, 's'],
    [Number(rest % SECOND) / 1e6, 'ms'],
  ] as const;
  return parts.map(([amount, unit]) => (amount > 0 ? `${amount}${unit}` : '')).join('') || '0s';
}
