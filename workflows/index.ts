export { flowRun } from './flow-run';
