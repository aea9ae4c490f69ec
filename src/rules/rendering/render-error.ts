/** A flow's template could not be rendered, or gave something of no use. The message is for the flow's author. */
export class RenderError extends Error {
  override readonly name = 'RenderError';
}
