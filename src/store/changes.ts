/** What a commit may have made ready for others. */
export interface Changes {
  /** The relay has something to deliver, or room to deliver more. */
  outbox: boolean;
  /** A held take may now find an action. */
  actions: boolean;
}
