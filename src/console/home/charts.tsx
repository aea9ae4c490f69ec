import '@mantine/charts/styles.layer.css';
import { BarChart, LineChart } from '@mantine/charts';
import type { ReactNode } from 'react';
import type { Bucket, Overview, Period } from '../../api/operating';
import { secondsText } from '../components/time';

const ROOM_FOR_TOP_TICK = { margin: { top: 10, right: 4 } };
const TIME: Intl.DateTimeFormatOptions = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };
const AXIS_FORMATS: Record<Period, Intl.DateTimeFormatOptions> = {
  hour: TIME,
  day: TIME,
  week: { weekday: 'short', ...TIME },
  month: { month: 'short', day: 'numeric' },
};

const FAILED = { name: 'failed', label: 'Failed', color: 'var(--red-solid)' };
const STATUSES = [
  { name: 'completed', label: 'Completed', color: 'var(--green-solid)' },
  { name: 'cancelled', label: 'Cancelled', color: 'var(--edge)' },
  FAILED,
];
const DURATIONS = [
  { name: 'maxSeconds', label: 'Longest', color: 'var(--amber-solid)' },
  { name: 'meanSeconds', label: 'Mean', color: 'var(--accent)' },
];

function sum(series: Bucket[], amountOf: (bucket: Bucket) => number): number {
  return series.reduce((total, bucket) => total + amountOf(bucket), 0);
}

export function Charts({ overview: { series, period } }: { overview: Overview }): ReactNode {
  const format = new Intl.DateTimeFormat(undefined, AXIS_FORMATS[period]);
  const common = {
    h: 200,
    data: series.map((bucket) => ({ ...bucket, time: format.format(Date.parse(bucket.time)) })),
    dataKey: 'time',
    textColor: 'var(--muted)',
    gridColor: 'var(--line-strong)',
    withLegend: true,
    legendProps: { verticalAlign: 'bottom', height: 30 },
    tickLine: 'none',
    xAxisProps: { minTickGap: 36 },
  } as const;
  const counts = { ...common, yAxisProps: { allowDecimals: false, width: 44 } };

  const ended = sum(series, ({ completed, failed, cancelled }) => completed + failed + cancelled);
  const failures = sum(series, ({ failed }) => failed);
  const timed = sum(series, ({ completed, failed }) => completed + failed);
  const seconds = sum(series, ({ completed, failed, meanSeconds = 0 }) => (completed + failed) * meanSeconds);
  return (
    <div className="charts">
      <Chart name="Runs ended" total={ended.toLocaleString()}>
        <BarChart {...counts} barChartProps={ROOM_FOR_TOP_TICK} type="stacked" series={STATUSES} />
      </Chart>
      <Chart name="Failures" total={failures.toLocaleString()}>
        <BarChart {...counts} barChartProps={ROOM_FOR_TOP_TICK} series={[FAILED]} />
      </Chart>
      <Chart name="Mean duration" total={timed > 0 ? secondsText(seconds / timed) : 'None'}>
        <LineChart
          {...common}
          lineChartProps={ROOM_FOR_TOP_TICK}
          series={DURATIONS}
          curveType="linear"
          dotProps={{ r: 2.5 }}
          valueFormatter={secondsText}
          yAxisProps={{ width: 58 }}
        />
      </Chart>
    </div>
  );
}

function Chart({ name, total, children }: { name: string; total: string; children: ReactNode }): ReactNode {
  return (
    <figure>
      <figcaption>
        <span className="muted">{name}</span> <strong>{total}</strong>
      </figcaption>
      {children}
    </figure>
  );
}
