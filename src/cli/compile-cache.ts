import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { Script } from 'node:vm';

/** V8's compiled code, by the name and digest of its source. */
type Compiled = Map<string, Buffer>;
type Compile = (this: Module, source: string, filename: string, format?: string) => unknown;

const DIGEST_BYTES = 20;
/** By then the functions that a start calls are compiled as well, and are saved with the rest. */
const SAVE_AFTER_MS = 5000;

/**
 * Keeps compiled code between starts, which saves about a third of their time. Node.js has this built in
 * from version 22, and the rest of this file stands in for it on 20. Without a usable cache, code loads as usual.
 */
export function enableCompileCache(folder: string, name: string): void {
  const builtIn = (Module as { enableCompileCache?: (folder: string) => unknown }).enableCompileCache;
  if (builtIn) builtIn(folder);
  else if (!process.env.NODE_DISABLE_COMPILE_CACHE && !process.sourceMapsEnabled) {
    cacheCompiledModules(join(folder, `${name}-${process.version}-${process.arch}`));
  }
}

function cacheCompiledModules(file: string): void {
  const saved = readCache(file);
  const scripts = new Map<string, Script>();
  let stale = false;

  function scriptOf(source: string, filename: string): Script | undefined {
    // Only Node's own loader can serve a dynamic import.
    if (/\bimport\s*\(/.test(source)) return undefined;
    const key = `${filename} ${hash('sha1', source)}`;
    try {
      const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
      const script = new Script(wrapped, { filename, cachedData: saved.get(key) });
      scripts.set(key, script);
      stale ||= script.cachedDataRejected !== false;
      return script;
    } catch {
      // An ES module, or a syntax error that Node will report.
      return undefined;
    }
  }

  const loader = Module.prototype as Module & { _compile: Compile };
  const compileAsUsual = loader._compile;
  loader._compile = function (source, filename, format) {
    const script = format === 'module' ? undefined : scriptOf(source, filename);
    if (!script) return compileAsUsual.call(this, source, filename, format);
    const body = script.runInThisContext() as (...parameters: unknown[]) => unknown;
    const ownRequire = Object.assign((id: string): unknown => this.require(id), createRequire(filename));
    return body.call(this.exports, this.exports, ownRequire, this, filename, dirname(filename));
  };

  const save = (): void => {
    if (stale)
      writeCache(file, new Map([...scripts].map(([key, script]) => [key, script.createCachedData()])));
    stale = false;
  };
  setTimeout(save, SAVE_AFTER_MS).unref();
  process.on('exit', save);
}

/** V8 trusts cached code and would crash on damaged bytes, so the file begins with a digest of the rest. */
function readCache(file: string): Compiled {
  try {
    const bytes = readFileSync(file);
    const content = bytes.subarray(DIGEST_BYTES);
    const isWhole = hash('sha1', content, 'buffer').equals(bytes.subarray(0, DIGEST_BYTES));
    return isWhole ? (deserialize(content) as Compiled) : new Map<string, Buffer>();
  } catch {
    return new Map();
  }
}

function writeCache(file: string, compiled: Compiled): void {
  try {
    const content = serialize(compiled);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, Buffer.concat([hash('sha1', content, 'buffer'), content]));
    renameSync(`${file}.${process.pid}`, file);
  } catch {
    // An installation that is read-only goes without.
  }
}
