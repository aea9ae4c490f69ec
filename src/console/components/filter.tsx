import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';

interface FilterProps {
  label: string;
  /** What no choice is called. */
  any: string;
  choices: string[];
  value: string | undefined;
  onChange: (value: string) => void;
}

/** The address may name something that is gone, so its value is always among the choices. */
export function Filter({ label, any, choices, value = '', onChange }: FilterProps): ReactNode {
  return (
    <NativeSelect
      aria-label={label}
      w={220}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      data={[...new Set(['', ...choices, value])].map((choice) => ({ value: choice, label: choice || any }))}
    />
  );
}
