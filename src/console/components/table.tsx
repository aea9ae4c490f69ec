import { Button } from '@mantine/core';
import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUrlQuery } from '../navigation';

export interface Column<Row> {
  name: string;
  cell: (row: Row) => ReactNode;
  /** `tight` takes no more room than it needs, `number` is right-aligned, and `extra` is left out on a narrow screen. */
  is?: string;
  /** Makes the heading a button. `direction` is set on the column that the rows are sorted by. */
  sort?: { direction: 'ascending' | 'descending' | undefined; onClick: () => void };
}

interface TableProps<Row> {
  name: string;
  rows: Row[];
  keyOf: (row: Row) => string;
  columns: Column<Row>[];
}

export function Table<Row>({ name, rows, keyOf, columns }: TableProps<Row>): ReactNode {
  return (
    <table className="table" aria-label={name}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column.name} scope="col" className={column.is} aria-sort={column.sort?.direction}>
              <Heading column={column} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {columns.map((column) => (
              <td key={column.name} className={column.is}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Heading<Row>({ column: { name, sort } }: { column: Column<Row> }): ReactNode {
  if (!sort) return name;
  const Arrow = sort.direction === 'ascending' ? ArrowUp : ArrowDown;
  return (
    <button type="button" className="sort" onClick={sort.onClick}>
      {name} {sort.direction && <Arrow size={13} />}
    </button>
  );
}

/** The API pages only toward the past, so the address keeps the cursors that led here. */
function useTrail(): string[] {
  return useUrlQuery().get('page')?.split('.') ?? [];
}

export function useCursor(): string | undefined {
  return useTrail().at(-1);
}

export function Pager({ next }: { next: string | undefined }): ReactNode {
  const { set } = useUrlQuery();
  const trail = useTrail();
  if (trail.length === 0 && next === undefined) return null;
  const go = (cursors: (string | undefined)[]) => () => set({ page: cursors.join('.') });
  return (
    <div className="pager">
      <span className="muted">Page {trail.length + 1}</span>
      <Button
        variant="default"
        size="xs"
        leftSection={<ChevronLeft size={14} />}
        disabled={trail.length === 0}
        onClick={go(trail.slice(0, -1))}
      >
        Newer
      </Button>
      <Button
        variant="default"
        size="xs"
        rightSection={<ChevronRight size={14} />}
        disabled={next === undefined}
        onClick={go([...trail, next])}
      >
        Older
      </Button>
    </div>
  );
}
