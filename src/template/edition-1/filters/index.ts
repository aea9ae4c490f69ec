import { COLLECTION_FILTERS } from './collections';
import { ENCODING_FILTERS } from './encoding';
import type { Filter } from '../../filters/filter';
import { SHARED_FILTERS } from '../../filters/shared';
import { HTML_FILTERS } from './html';
import { JINJA_LIST_FILTERS } from './jinja-lists';
import { JINJA_TEXT_FILTERS } from './jinja-text';
import { SCALAR_FILTERS } from './scalars';
import { TEXT_FILTERS } from './text';
import { TIME_FILTERS } from './times';

export const FILTERS: ReadonlyMap<string, Filter> = new Map(
  Object.entries({
    ...COLLECTION_FILTERS,
    ...ENCODING_FILTERS,
    ...HTML_FILTERS,
    ...JINJA_LIST_FILTERS,
    ...JINJA_TEXT_FILTERS,
    ...SHARED_FILTERS,
    ...TIME_FILTERS,
    ...SCALAR_FILTERS,
    ...TEXT_FILTERS,
  }),
);
