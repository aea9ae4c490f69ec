export { describeError } from './describe-error';
export { escapeControls } from './escape';
export { createLogger, type Logger } from './logger';
export { nestLogger } from './nest-logger';
