const fs = require('node:fs');
const { transformSync } = require('@swc/core');
const swcOptions = require('../scripts/swc-options');

require.extensions['.ts'] = (module, filename) => {
  const { code } = transformSync(fs.readFileSync(filename, 'utf8'), { ...swcOptions, filename });
  module._compile(code, filename);
};
