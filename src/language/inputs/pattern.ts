import { Budget, DEFAULT_TEMPLATE_LIMITS } from '../../template/budget';
import { Fault } from '../../template/errors';
import { compilePattern, patternFor } from '../../template/filters/regular-expression';

// An input's `pattern` runs on the templates' engine and budget, so that no caller's text can stall the server.

/** Why a pattern cannot be used, if it cannot. */
export function patternFault(pattern: string): string | undefined {
  try {
    compilePattern(pattern, new Budget(DEFAULT_TEMPLATE_LIMITS));
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

/** Text that is too long to search does not fit. */
export function fitsPattern(text: string, pattern: string): boolean {
  try {
    return patternFor(text, pattern, new Budget(DEFAULT_TEMPLATE_LIMITS)).matcher(text).find();
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}
