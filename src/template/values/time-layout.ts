// Go's layouts show a format by example: how Mon Jan 2 15:04:05 MST 2006 would be written in it.
import type { Budget } from '../budget';
import type { TimeValue } from './time';

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const ELEMENT =
  /January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|0[1-6]|002|15|2006|_2(?!006)|__2|[1-5]|PM|pm|[-Z]07(?:00(?:00)?|:00(?::00)?)?|[.,](?:0+|9+)(?!\d)/g;

const pad = (value: number, width = 2): string =>
  (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
const monthName = (clock: Date): string => MONTHS[clock.getUTCMonth()] ?? '';
const weekdayName = (clock: Date): string => WEEKDAYS[clock.getUTCDay()] ?? '';
const hourOfTwelve = (clock: Date): number => clock.getUTCHours() % 12 || 12;

const FIELDS = new Map<string, (clock: Date, time: TimeValue) => string | number>([
  ['2006', (clock) => pad(clock.getUTCFullYear(), 4)],
  ['06', (clock) => pad(Math.max(0, clock.getUTCFullYear()) % 100)],
  ['January', monthName],
  ['Jan', (clock) => monthName(clock).slice(0, 3)],
  ['01', (clock) => pad(clock.getUTCMonth() + 1)],
  ['1', (clock) => clock.getUTCMonth() + 1],
  ['Monday', weekdayName],
  ['Mon', (clock) => weekdayName(clock).slice(0, 3)],
  ['02', (clock) => pad(clock.getUTCDate())],
  ['_2', (clock) => String(clock.getUTCDate()).padStart(2)],
  ['2', (clock) => clock.getUTCDate()],
  ['002', (_, time) => pad(time.dayOfYear, 3)],
  ['__2', (_, time) => String(time.dayOfYear).padStart(3)],
  ['15', (clock) => pad(clock.getUTCHours())],
  ['03', (clock) => pad(hourOfTwelve(clock))],
  ['3', hourOfTwelve],
  ['04', (clock) => pad(clock.getUTCMinutes())],
  ['4', (clock) => clock.getUTCMinutes()],
  ['05', (clock) => pad(clock.getUTCSeconds())],
  ['5', (clock) => clock.getUTCSeconds()],
  ['PM', (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM')],
  ['pm', (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm')],
  ['MST', (_, time) => (time.offsetMinutes === 0 ? 'UTC' : offset('-0700', time))],
]);

function offset(element: string, { offsetMinutes }: TimeValue): string {
  if (offsetMinutes === 0 && element.startsWith('Z')) return 'Z';
  const minutes = Math.abs(offsetMinutes);
  const rest = element.slice(3).replace('00', pad(minutes % 60));
  return (offsetMinutes < 0 ? '-' : '+') + pad(Math.floor(minutes / 60)) + rest;
}

/** Zeros ask for that many digits, and nines for at most that many. */
function fraction(element: string, time: TimeValue): string {
  const padded = pad(time.nanoseconds, 9).slice(0, element.length - 1);
  const digits = element.endsWith('9') ? padded.replace(/0+$/, '') : padded;
  return digits && element.charAt(0) + digits;
}

function formatElement(element: string, time: TimeValue): string {
  const field = FIELDS.get(element);
  if (field) return String(field(time.wallClock, time));
  return /^[.,]/.test(element) ? fraction(element, time) : offset(element, time);
}

export function hasLayoutElement(layout: string): boolean {
  return layout.search(ELEMENT) !== -1;
}

export function formatTime(time: TimeValue, layout: string, budget: Budget): string {
  budget.scan(layout.length);
  return budget.replace(layout, ELEMENT, (element) => formatElement(element, time));
}

export function formatRfc3339(time: TimeValue): string {
  return '2006-01-02T15:04:05.999999999Z07:00'.replace(ELEMENT, (element) => formatElement(element, time));
}
