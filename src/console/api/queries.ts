import {
  keepPreviousData,
  QueryClient,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { FlowSummary, Item, Pack, Queue, RunCounts } from '../../api/responses';
import { ApiError, readResponse, request } from './client';

/** How often a view asks again, in milliseconds. */
export const LIVE = 1000;
export const RELAXED = 4000;

/** A large answer is asked for less often: it may cost this many characters a millisecond. */
const POLLING_BUDGET = 500;
export const SERVER_DATA = 'server';

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server is often on this machine, so "offline" does not mean out of reach.
    queries: { retry: false, networkMode: 'always', gcTime: 60_000 },
    mutations: { networkMode: 'always' },
  },
});

/** Whether asking again could help. */
export const isPassing = (error: Error): boolean =>
  !(error instanceof ApiError) || error.status === 0 || error.status >= 500;

interface ReadOptions {
  every?: number | false;
  /** Shows the last answer while that of a new path loads. */
  keep?: true;
}

/** The cache holds an answer's text, so one that has not changed is neither parsed nor drawn again. */
export function useApi<Answer>(
  path: string | undefined,
  { every, keep }: ReadOptions = {},
): UseQueryResult<Answer> {
  return useQuery({
    queryKey: [SERVER_DATA, path],
    enabled: path !== undefined,
    queryFn: async ({ signal }) => (await request('GET', path ?? '', { signal })).text(),
    select: readResponse as (text: string) => Answer,
    placeholderData: keep && keepPreviousData,
    refetchOnWindowFocus: Boolean(every),
    refetchInterval: ({ state: { data = '', error } }) => {
      if (error) return isPassing(error) && RELAXED;
      return every ? Math.max(every, data.length / POLLING_BUDGET) : false;
    },
  });
}

/** A change on the server, after which everything on the page is read again. */
export function useChange<Input = void, Output = unknown>(
  change: (input: Input) => Promise<Output>,
  onSuccess?: (output: Output) => void,
): UseMutationResult<Output, Error, Input> {
  return useMutation({
    mutationFn: change,
    onSuccess(output) {
      onSuccess?.(output);
      // After the next drawing, so that the page of something deleted has gone and does not ask for it.
      setTimeout(() => void queryClient.invalidateQueries({ queryKey: [SERVER_DATA] }));
    },
  });
}

export const useFlows = (): UseQueryResult<{ flows: FlowSummary[] }> =>
  useApi('/v1/flows', { every: RELAXED });
export const usePacks = (): UseQueryResult<{ packs: Pack[] }> => useApi('/v1/packs', { every: RELAXED });
export const useQueues = (): UseQueryResult<{ queues: Queue[] }> => useApi('/v1/queues', { every: RELAXED });
export const useRunCounts = (): UseQueryResult<{ flows: RunCounts[] }> =>
  useApi('/v1/run-counts', { every: RELAXED });
export const useItems = (): UseQueryResult<{ datastore: Item[] }> =>
  useApi('/v1/datastore', { every: RELAXED });
