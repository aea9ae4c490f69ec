import { Button, Modal } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { BulkAction } from '../../api/operating';
import { post } from '../api/client';
import { useChange } from '../api/queries';
import { Tags } from '../components/pill';
import { Failure, Loaded } from '../components/states';
import { BULK_ACTIONS, countRuns, filterTags } from './bulk-actions';
import type { Filters } from './run-filters';

type Action = BulkAction['action'];

export function BulkButtons({ filters }: { filters: Filters }): ReactNode {
  const [chosen, setChosen] = useState<Action>();
  const close = (): void => setChosen(undefined);
  return (
    <>
      {(['retry', 'rerun', 'cancel'] as const).map((action) => {
        const { icon: Icon, verb } = BULK_ACTIONS[action];
        return (
          <Button
            key={action}
            variant="default"
            leftSection={<Icon size={15} />}
            onClick={() => setChosen(action)}
          >
            {verb} all
          </Button>
        );
      })}
      <Modal
        opened={chosen !== undefined}
        onClose={close}
        title={chosen && `${BULK_ACTIONS[chosen].verb} all runs that fit?`}
      >
        {chosen && <BulkForm action={chosen} filter={filters} onClose={close} />}
      </Modal>
    </>
  );
}

interface BulkFormProps {
  action: Action;
  filter: Filters;
  onClose: () => void;
}

function BulkForm({ action, filter, onClose }: BulkFormProps): ReactNode {
  const send = (dryRun: boolean): Promise<{ count: number }> =>
    post('/v1/runs/bulk', JSON.stringify({ action, filter, dryRun }));
  // A count from an earlier opening must never stand on the button.
  const trial = useQuery({ queryKey: ['bulk', action, filter], queryFn: () => send(true), gcTime: 0 });
  const begin = useChange(() => send(false), onClose);
  const { verb, effect } = BULK_ACTIONS[action];
  const count = trial.data?.count ?? 0;
  return (
    <div className="stack">
      <Tags tags={filterTags(filter)} />
      <p>{effect}</p>
      <Loaded query={trial}>
        {() => <strong role="status">It applies to {count === 0 ? 'no run' : countRuns(count)}.</strong>}
      </Loaded>
      <Failure error={begin.error} />
      <div className="row end">
        <Button variant="default" onClick={onClose} data-autofocus>
          Go back
        </Button>
        {count > 0 && (
          <Button color="red" loading={begin.isPending} onClick={() => begin.mutate()}>
            {verb} {countRuns(count)}
          </Button>
        )}
      </div>
    </div>
  );
}
