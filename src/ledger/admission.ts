/** What decides whether and when runs start. */
export type Admission = object;
