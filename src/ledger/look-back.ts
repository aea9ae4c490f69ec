/** After which log positions a run's waits may yet read. Each is absent if no wait can look back in that way. */
export interface LookBackMarks {
  /** For any catch, and any child. Absent while every way of going on would first move the cursor. */
  cursor?: number;
  /** For a catch with `since: last`. */
  resume?: number;
  /** For a lone `not`. */
  guard?: number;
  /** Where the cursor is, which counts again as soon as the run has an input. */
  atLeast: number;
}
