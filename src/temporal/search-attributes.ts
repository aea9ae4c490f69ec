import { FLOW_ATTRIBUTE, TRIGGER_ATTRIBUTE } from '../engine/display';

/** The Keyword attributes by which runs can be filtered in Temporal. */
export const SEARCH_ATTRIBUTES = [FLOW_ATTRIBUTE, TRIGGER_ATTRIBUTE];
