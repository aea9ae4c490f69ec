export type { StoreOptions } from './connect';
export type { ListedItem } from './datastore';
export type { DueStart } from './deliveries';
export { isDatabaseFailure, StoreOpenError, StoreUnavailableError } from './errors';
export type { FlowUpload, StoredFlow } from './flows';
export type { PackDefinition, PackLink, StoredPack } from './packs';
export { openStore, Store } from './store';
export type { LogTransaction } from './transaction';
