// Installs and builds what is missing, and then becomes the script that it is given. A `prestart` script would be
// skipped wherever npm's ignore-scripts is on.
const { runMain } = require('node:module');
const path = require('node:path');
const { run } = require('./run');

// In a process of its own, so that a server does not keep the compilers in memory.
run(process.execPath, [path.join(__dirname, 'catch-up.js')]).then((code) => {
  if (code !== 0) process.exit(code);
  process.argv.splice(1, 2, path.resolve(process.argv[2]));
  setImmediate(runMain);
});
