// Makes an Item from a format that Stacsmith does not read: lines of longitude, latitude and depth.
import fs from 'node:fs';
import { defineTask, z } from 'stacsmith/task';

export default defineTask({
  name: 'soundings',
  version: '1.0.0',
  options: z.object({ platform: z.string().describe('The vessel.').default('unknown') }),
  validate: ({ items }) => items.every((item) => item.assets?.data),
  process: ({ each, download, stamp, options }) =>
    each(async (item) => {
      const { assets } = await download(item, { include: ['data'] });
      const rows = fs.readFileSync(assets!.data.href, 'utf8').trim().split('\n');
      const points = rows.map((row) => row.split(',', 2).map(Number));
      const [lons, lats] = [0, 1].map((axis) => points.map((point) => point[axis]));
      return stamp({
        ...item,
        geometry: { type: 'MultiPoint', coordinates: points },
        bbox: [Math.min(...lons), Math.min(...lats), Math.max(...lons), Math.max(...lats)],
        properties: { ...item.properties, platform: options.platform },
      });
    }),
});
