// Loads the bundled engine's parts together with the code that V8 has compiled from them, which Node 20 cannot keep itself.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

const PARTS = path.join(__dirname, 'parts');
const COMPILED = path.join(__dirname, 'compiled', `${process.versions.v8}-${process.arch}`);
const modules = new Map();

/** A script has no import() of its own, so the parts are given this file's. */
const importPackage = (name) => import(name);

function scriptOf(name, cachedData) {
  const filename = path.join(PARTS, name);
  return new vm.Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
}

function compiledCodeOf(name) {
  try {
    return fs.readFileSync(path.join(COMPILED, name));
  } catch {
    return undefined;
  }
}

/** A part's name holds a hash of its text, so kept code is never that of another build. */
function keep(name, script) {
  const draft = path.join(COMPILED, `${name}.${process.pid}-${Math.random()}`);
  try {
    fs.mkdirSync(COMPILED, { recursive: true });
    fs.writeFileSync(draft, script.createCachedData(), { flush: true });
    fs.renameSync(draft, path.join(COMPILED, name));
  } catch {
    // An installation that may not be written to only starts more slowly.
  }
}

function load(name) {
  if (modules.has(name)) return modules.get(name).exports;
  const [module, code] = [{ exports: {} }, compiledCodeOf(name)];
  const script = scriptOf(name, code);
  modules.set(name, module);
  try {
    const requireAny = (wanted) => (wanted.startsWith('./') ? load(wanted.slice(2)) : require(wanted));
    script.runInThisContext()(module.exports, requireAny, module, path.join(PARTS, name), PARTS, importPackage);
  } catch (error) {
    modules.delete(name);
    throw error;
  }
  // A signed app must not change.
  if (!code && !process.versions.electron) keep(name, script);
  return module.exports;
}

module.exports = { load, scriptOf, keep };
