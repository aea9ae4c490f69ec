// Preloaded into a server, whose clock is then wrong by the milliseconds in the file that CLOCK_STEP_FILE names.
const { readFileSync } = require('node:fs');

const realNow = Date.now;
let step = 0;
const read = () => (step = Number(readFileSync(process.env.CLOCK_STEP_FILE, 'utf8')) || 0);
read();
setInterval(read, 20).unref();
Date.now = () => realNow() + step;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, subclass) =>
    Reflect.construct(target, args.length > 0 ? args : [target.now()], subclass),
});
