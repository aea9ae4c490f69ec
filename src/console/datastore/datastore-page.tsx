import { Database } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Item } from '../../api/responses';
import { useItems } from '../api/queries';
import { Page } from '../components/page';
import { Empty, Loaded } from '../components/states';
import { type Column, Table } from '../components/table';
import { clip } from '../components/values';
import { to } from '../navigation';
import { UploadButton } from './upload-button';

const COLUMNS: Column<Item>[] = [
  {
    name: 'Key',
    cell: ({ key }) => (
      <Link className="name" href={to.item(key)}>
        {key}
      </Link>
    ),
  },
  { name: 'Description', is: 'muted extra', cell: ({ description = '' }) => clip(description, 200) },
  { name: 'Type', is: 'muted', cell: ({ contentType }) => <code>{contentType}</code> },
];

export function DatastorePage(): ReactNode {
  const query = useItems();
  return (
    <Page title="Datastore" about="Files and settings that any flow can read." actions={<UploadButton />}>
      <div className="panel">
        <Loaded query={query}>
          {({ datastore }) =>
            datastore.length > 0 ? (
              <Table name="Items" rows={datastore} keyOf={({ key }) => key} columns={COLUMNS} />
            ) : (
              <Empty icon={Database} title="No items yet">
                Upload JSON or text under a key, and read it in a template with <code>datastore('key')</code>.
              </Empty>
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
