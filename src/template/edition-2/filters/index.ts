import type { Filter } from '../../filters/filter';
import { SHARED_FILTERS } from '../../filters/shared';
import { CSV_FILTERS } from './csv';
import { ENCODING_FILTERS } from './encoding';
import { HTML_FILTERS } from './html';
import { LIST_FILTERS } from './lists';
import { NUMBER_FILTERS } from './numbers';
import { ORDER_FILTERS } from './ordering';
import { PATTERN_FILTERS } from './patterns';
import { mapFilter, SELECTION_FILTERS } from './selection';
import { TEXT_FILTERS } from './text';
import { TIME_FILTERS } from './times';

export const FILTERS: ReadonlyMap<string, Filter> = new Map(
  Object.entries<Filter>({
    ...CSV_FILTERS,
    ...ENCODING_FILTERS,
    ...HTML_FILTERS,
    ...LIST_FILTERS,
    ...NUMBER_FILTERS,
    ...ORDER_FILTERS,
    ...PATTERN_FILTERS,
    ...SELECTION_FILTERS,
    ...TEXT_FILTERS,
    ...TIME_FILTERS,
    kvp: SHARED_FILTERS.kvp,
    map: mapFilter((name) => FILTERS.get(name)),
  }),
);
