export { hasAccessControl, isLoopback } from './exposure';
export { fitsHost, formatSize, type HostPattern } from './formats';
export { flagOf, nameSetting, readSettings } from './read';
export { StartupError } from './startup-error';
export { PACK_NAMES, type PackName } from './pack-settings';
export type { Setting } from './setting';
export { SETTINGS, type Settings } from './table';
export { yamlLimits } from './yaml-limits';
