export { flagOf, nameSetting, readSettings } from './read';
export { StartupError } from './startup-error';
export { type Setting, SETTINGS, type Settings } from './table';
