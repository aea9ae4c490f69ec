// Runs the benchmarks, which are TypeScript and stand on the tests' support code.
require('./register');
require('./main');
