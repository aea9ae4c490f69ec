/** The Keyword attributes by which runs can be filtered in Temporal. */
export const SEARCH_ATTRIBUTES = ['CatchflowFlow', 'CatchflowTrigger'];
