/** The datastore, as runs change it. */
export type Items = object;
