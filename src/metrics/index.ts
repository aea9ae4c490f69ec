export { METRICS_TYPE, Metrics } from './metrics';
