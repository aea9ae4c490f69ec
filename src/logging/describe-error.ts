/** An error's message followed by those of its causes, for a sentence that says why something failed. */
export function describeError(error: unknown): string {
  if (typeof error !== 'object' || error === null || !('message' in error)) return String(error);
  const message = String(error.message).trim();
  const cause = 'cause' in error && error.cause ? describeError(error.cause) : '';
  return message.includes(cause) ? message : `${message}: ${cause}`;
}
