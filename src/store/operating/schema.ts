/** The tables behind search, bulk actions, activity and tokens. */
export type OperatingTables = object;
