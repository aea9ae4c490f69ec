/** The questions that runs have put to people. */
export type Questions = object;
