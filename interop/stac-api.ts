import fs from 'node:fs';
import path from 'node:path';
import { run, start, until } from '../test/support/cli.ts';
import { freePort, listening } from '../test/support/emulators.ts';
import { PEERS } from './support.ts';

const VERSIONS = '/usr/lib/postgresql';

async function succeed(program, args, options) {
  const { code, stdout, stderr } = await run(program, args, options);
  if (code !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** stac-fastapi over a new pgstac database, both on loopback. `env` leads pypgstac to that database. */
export async function startStacApi() {
  const version = fs
    .readdirSync(VERSIONS)
    .find((each) => fs.existsSync(`/usr/share/postgresql/${each}/extension/postgis.control`));
  const program = (name) => path.join(VERSIONS, version, 'bin', name);
  // PostgreSQL refuses to run as root, and its own user cannot enter the tests' sandbox.
  const [cwd, port] = [fs.mkdtempSync('/tmp/stacsmith-pg-'), await freePort()];
  const [uid, gid] = await Promise.all(
    ['-u', '-g'].map(async (flag) => Number(await succeed('id', process.getuid() === 0 ? [flag, 'postgres'] : [flag]))),
  );
  fs.chownSync(cwd, uid, gid);
  const owner = { cwd, uid, gid, env: { LC_ALL: 'C.UTF-8' } };
  await succeed(program('initdb'), ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-N'], owner);
  const database = start(program('postgres'), ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', cwd, '-F'], owner);
  const env = {
    PGHOST: '127.0.0.1',
    PGPORT: String(port),
    PGUSER: 'postgres',
    PGPASSWORD: 'test',
    PGDATABASE: 'postgres',
  };
  const stopDatabase = async () => {
    database.child.kill('SIGQUIT');
    await database.finished;
    fs.rmSync(cwd, { recursive: true });
  };
  try {
    await until(async () => (await run(program('pg_isready'), [], { env })).code === 0);
    await succeed(path.join(PEERS, 'pypgstac'), ['migrate'], { env });
    const server = await listening(
      path.join(PEERS, 'uvicorn'),
      (at) => ['stac_fastapi.pgstac.app:create_app', '--factory', '--port', at, '--log-level', 'critical'],
      { ...env, ENABLE_TRANSACTIONS_EXTENSIONS: 'true' },
    );
    return { url: `http://127.0.0.1:${server.port}`, env, stop: () => server.stop().then(stopDatabase) };
  } catch (error) {
    await stopDatabase();
    throw error;
  }
}
