/** Something that the user can mend. It is shown as its message alone, which should say what to do. */
export class CliError extends Error {
  override readonly name = 'CliError';
}
