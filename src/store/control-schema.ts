/** The tables behind throttles, batches, schedules, pauses and questions. */
export type ControlTables = object;
