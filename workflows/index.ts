import './no-stack-traces';

export { flowRun } from './flow-run';
