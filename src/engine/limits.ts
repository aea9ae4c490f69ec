/** The most passes and branches that a run has under way at once, since all of them are in its state. */
export const MOST_AT_ONCE = 1000;

/** A stored list is read and written this many items at a time, so an item costs the same in a list of any length. */
export const PAGE_ITEMS = 100;
