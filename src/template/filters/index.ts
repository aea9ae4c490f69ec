import { COLLECTION_FILTERS } from './collections';
import { ENCODING_FILTERS } from './encoding';
import type { Filter } from './filter';
import { HTML_FILTERS } from './html';
import { JINJA_LIST_FILTERS } from './jinja-lists';
import { JINJA_TEXT_FILTERS } from './jinja-text';
import { MATCHING_FILTERS } from './matching';
import { SCALAR_FILTERS } from './scalars';
import { TEXT_FILTERS } from './text';

export const FILTERS: ReadonlyMap<string, Filter> = new Map(
  Object.entries({
    ...COLLECTION_FILTERS,
    ...ENCODING_FILTERS,
    ...HTML_FILTERS,
    ...JINJA_LIST_FILTERS,
    ...JINJA_TEXT_FILTERS,
    ...MATCHING_FILTERS,
    ...SCALAR_FILTERS,
    ...TEXT_FILTERS,
  }),
);
