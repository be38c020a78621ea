import fs from 'node:fs';
import path from 'node:path';
import inventory from '../electron/sources/hrrr/inventory.json' with { type: 'json' };
import { forecastsOf, pathOf } from '../shared/hrrr/archive.ts';
import { folderWith } from '../test/support/files.ts';
import { inputs, ours, peerIn, race, ratio, row, shown, table } from './support.ts';

const MONTH = { region: 'conus', product: 'sfc', cloud: 'aws', start: '2024-06-01', end: '2024-06-30' } as const;
const LAYER_BYTES = 850_000;

/** An index for every file of the month, with the product's real variables and levels. */
function makeMirror(folder: string): void {
  const layers = inventory.layers[inventory.products['conus sfc']] as [string, string, number][];
  for (const forecast of forecastsOf(MONTH)) {
    const lines = layers.map(([variable, level, phrases], i) => {
      const all = inventory.phrases[phrases];
      return `${i + 1}:${i * LAYER_BYTES + forecast.hour}:d=${forecast.cycle.replace(/\D/g, '')}:${variable}:${level}:${all[Math.min(forecast.hour, all.length - 1)]}:\n`;
    });
    folderWith({ [`${pathOf(forecast)}.idx`]: lines.join('') }, folder);
  }
}

export async function benchHrrr(): Promise<void> {
  const mirror = await inputs('hrrr', makeMirror);
  const output = path.join(path.dirname(mirror), 'hrrr-items.json');
  const until = (end: string) => () =>
    ours('noaahrrr', 'create-item-collection', 'conus', 'sfc', 'aws', MONTH.start, end, output, '--mirror', mirror);
  const [days, month, theirs] = await race(
    [until('2024-06-03'), until(MONTH.end), () => peerIn('hrrr-peer', 'peer_hrrr.py', mirror, output)],
    1,
  );
  fs.rmSync(output);
  table('Items', 'Stacsmith', 'stactools-noaa-hrrr', 'Faster by');
  row('Three days, 1,728', shown(days), '', '');
  row('A month, 17,280', shown(month), shown(theirs), ratio(month, theirs));
}
