const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { ROOT } = require('./build');

/** Runs a program in the project's folder, on our terminal, and gives its exit code. A signal ends both. */
async function run(program, args) {
  const child = spawn(program, args, { cwd: ROOT, stdio: 'inherit' });
  const signals = ['SIGINT', 'SIGTERM'];
  let interruption;
  const forward = (signal) => child.kill((interruption = signal));
  for (const signal of signals) process.on(signal, forward);
  const [code] = await once(child, 'exit');
  for (const signal of signals) process.off(signal, forward);
  if (interruption) process.kill(process.pid, interruption);
  return code ?? 1;
}

module.exports = { run };
