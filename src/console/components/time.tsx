import { type ReactNode, useSyncExternalStore } from 'react';

const UNITS: [unit: string, milliseconds: number][] = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
];

const FULL = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

const listeners = new Set<() => void>();
setInterval(() => {
  for (const listener of listeners) listener();
}, 1000);

function everySecond(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Draws again only when the text changes. */
function useTicking(text: (now: number) => string): string {
  return useSyncExternalStore(everySecond, () => text(Math.ceil(Date.now() / 1000) * 1000));
}

/** In its largest units, such as "1h 30m". */
function span(milliseconds: number, units = 2): string {
  let rest = milliseconds;
  const parts = UNITS.map(([unit, size]) => {
    const amount = Math.floor(rest / size);
    rest %= size;
    return amount > 0 ? `${amount}${unit}` : '';
  });
  const first = parts.findIndex(Boolean);
  return first < 0
    ? `${Math.max(0, milliseconds)}ms`
    : parts
        .slice(first, first + units)
        .join(' ')
        .trim();
}

export function secondsText(seconds: number): string {
  return seconds >= 1 && seconds < 60 ? `${Number(seconds.toFixed(1))}s` : span(Math.round(seconds * 1000));
}

function Stamp({ time, children }: { time: string; children: ReactNode }): ReactNode {
  return (
    <time dateTime={time} title={FULL.format(Date.parse(time))}>
      {children}
    </time>
  );
}

export function Ago({ time }: { time: string }): ReactNode {
  const text = useTicking((now) => {
    const age = now - Date.parse(time);
    return age < 5000 ? 'just now' : `${span(age, 1)} ago`;
  });
  return <Stamp time={time}>{text}</Stamp>;
}

export function Countdown({ time }: { time: string }): ReactNode {
  const text = useTicking((now) => {
    const left = Date.parse(time) - now;
    return left < 1000 ? 'due now' : `${span(left)} left`;
  });
  return <Stamp time={time}>{text}</Stamp>;
}

/** The time of day, after the date unless that is today. */
export function Clock({ time }: { time: string }): ReactNode {
  const moment = Date.parse(time);
  const day = DAY.format(moment);
  return <Stamp time={time}>{(day === DAY.format() ? '' : `${day}, `) + CLOCK.format(moment)}</Stamp>;
}

export function Elapsed({ from, until }: { from: string; until: string | undefined }): ReactNode {
  return useTicking((now) =>
    span(
      (until === undefined ? Math.max(now, Date.parse(from) + 1000) : Date.parse(until)) - Date.parse(from),
    ),
  );
}
