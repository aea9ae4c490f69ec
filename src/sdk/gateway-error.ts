/** The server refused a request. */
export class GatewayError extends Error {
  override readonly name = 'GatewayError';

  constructor(
    /** The HTTP status of the answer. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
