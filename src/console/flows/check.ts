import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Diagnostic, Uploaded } from '../../api/responses';
import type { FlowGraph } from '../../language/diagram/graph-parts';
import { ApiError, post } from '../api/client';

const TYPING_PAUSE_MS = 350;

export function dryRun(text: string, signal?: AbortSignal): Promise<Uploaded> {
  return post('/v1/flows?dryRun=true', text, signal);
}

async function check(
  text: string,
  signal: AbortSignal,
): Promise<{ diagnostics: Diagnostic[]; graph?: FlowGraph }> {
  try {
    const { warnings, hints = [] } = await dryRun(text, signal);
    return {
      diagnostics: [...warnings, ...hints],
      graph: await post<FlowGraph>('/v1/flow-graph', text, signal),
    };
  } catch (error) {
    if (!(error instanceof ApiError) || ![400, 413].includes(error.status)) throw error;
    return {
      diagnostics: error.diagnostics ?? [
        { severity: 'error', line: 1, column: 1, path: '', message: error.message },
      ],
    };
  }
}

export interface Check {
  /** The last that are known. */
  diagnostics: Diagnostic[];
  /** Whether they are those of this very text. */
  isCurrent: boolean;
  /** That of the last text that had no errors. */
  graph?: FlowGraph;
  /** Why the server could not check it. */
  failure: Error | null;
}

/** The server's verdict on a flow, asked for at each pause in the typing. */
export function useCheck(text: string): Check {
  const [paused] = useDebouncedValue(text, TYPING_PAUSE_MS);
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['check', paused],
    queryFn: ({ signal }) => check(paused, signal),
    placeholderData: (previous) => previous,
    gcTime: 0,
  });
  const [graph, setGraph] = useState<FlowGraph>();
  if (data?.graph && data.graph !== graph) setGraph(data.graph);
  const isCurrent = data !== undefined && !isPlaceholderData && paused === text;
  return { diagnostics: data?.diagnostics ?? [], isCurrent, graph, failure: error };
}
