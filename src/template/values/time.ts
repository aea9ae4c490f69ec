const RFC_3339 = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-])(\d\d):(\d\d))$/;
const DAY_MS = 86_400_000;

/** An instant, with the offset from UTC in which it was written. */
export class TimeValue {
  /** Its UTC fields are what a clock at this offset shows. */
  readonly wallClock: Date;

  constructor(
    readonly epochSeconds: number,
    readonly nanoseconds: number,
    readonly offsetMinutes: number,
    /** The named zone whose rules it follows. Without one, its offset is fixed. */
    readonly zone?: string,
  ) {
    this.wallClock = new Date((epochSeconds + offsetMinutes * 60) * 1000);
  }

  static fromEpochMs(epochMs: number): TimeValue {
    const seconds = Math.floor(epochMs / 1000);
    return new TimeValue(seconds, Math.floor(epochMs - seconds * 1000) * 1e6, 0);
  }

  get epochNanoseconds(): bigint {
    return BigInt(this.epochSeconds) * 1_000_000_000n + BigInt(this.nanoseconds);
  }

  get dayOfYear(): number {
    const newYear = midnight(this.wallClock.getUTCFullYear(), 1, 1);
    return Math.floor((this.wallClock.getTime() - newYear.getTime()) / DAY_MS) + 1;
  }
}

/** Months count from 1, and overflow carries. Unlike Date.UTC, it does not read the year 50 as 1950. */
export function midnight(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

export function daysInMonth(year: number, month: number): number {
  return midnight(year, month + 1, 0).getUTCDate();
}

export function parseTime(text: string): TimeValue | undefined {
  const match = RFC_3339.exec(text);
  if (!match) return undefined;
  const field = (group: number): number => Number(match[group] ?? 0);
  const [year, month, day] = [field(1), field(2), field(3)];
  const [hour, minute, second] = [field(4), field(5), field(6)];
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  if (hour > 23 || minute > 59 || second > 59 || field(9) > 23 || field(10) > 59) return undefined;
  const offset = (match[8] === '-' ? -1 : 1) * (field(9) * 60 + field(10));
  const seconds = midnight(year, month, day).getTime() / 1000 + hour * 3600 + (minute - offset) * 60 + second;
  return new TimeValue(seconds, Number((match[7] ?? '').slice(0, 9).padEnd(9, '0')), offset);
}

export function isRfc3339(text: string): boolean {
  return parseTime(text) !== undefined;
}

/** A time for a template's variables. The text must pass `isRfc3339`. */
export function timeValue(rfc3339: string): TimeValue {
  const time = parseTime(rfc3339);
  if (!time) throw new RangeError(`${JSON.stringify(rfc3339)} is not an RFC 3339 time`);
  return time;
}
