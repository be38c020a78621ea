import os from 'node:os';
import path from 'node:path';

/** Where Stacsmith keeps what belongs to no catalog: the sample, lists of archives, and the state of builds into buckets. */
export function homeFolder(): string {
  const { STACSMITH_HOME, XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const system =
    process.platform === 'darwin' ? path.join(os.homedir(), 'Library', 'Application Support') : LOCALAPPDATA;
  return (
    STACSMITH_HOME ?? path.join(system ?? XDG_DATA_HOME ?? path.join(os.homedir(), '.local', 'share'), 'stacsmith')
  );
}
