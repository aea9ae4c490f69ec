/** A connection that is opened when a command needs one, and again after it is lost. */
export class OnDemand<Connection> {
  private current: Promise<Connection> | undefined;

  constructor(
    /** It calls `forget` when its connection is lost. */
    private readonly open: (forget: () => void) => Promise<Connection>,
    private readonly end: (connection: Connection) => Promise<unknown>,
  ) {}

  get(): Promise<Connection> {
    if (this.current) return this.current;
    const forget = (): void => {
      if (this.current === opening) this.current = undefined;
    };
    const opening: Promise<Connection> = Promise.resolve(forget).then(this.open);
    opening.catch(forget);
    return (this.current = opening);
  }

  async close(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    await current?.then(this.end).catch(() => undefined);
  }
}
