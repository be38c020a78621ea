import fs from 'node:fs';
import * as z from 'zod';
import manifest from '../../package.json' with { type: 'json' };
import { sidecarAssetOf, sidecarNameOf, splitExtended } from '../../shared/items/extended.ts';
import { InputError, warning } from '../../shared/problem.ts';
import { footprintShape, numeric } from '../../shared/recipe/footprint-schema.ts';
import { assetsOf, linksOf, type StacAsset } from '../../shared/stac/document.ts';
import { nameInHref } from '../../shared/stac/hrefs.ts';
import { safeId } from '../../shared/stac/ids.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import type { Node } from '../documents/tree.ts';
import { addRaster, mergeSidecar, rasterOf, updateGeometry } from '../edit/from-rasters.ts';
import { readRaster } from '../items/read-raster.ts';
import { validate } from '../validate/validate.ts';
import { cogifyAssets } from './cog-assets.ts';
import type { EngineContext } from './run-task.ts';
import type { Task } from './task.ts';
import { nodeFor } from './workbench.ts';

/** `change` edits one Item in place, and returns the keys of any assets that it has made, which are then uploaded. */
function builtIn<Schema extends z.ZodType>(
  name: string,
  description: string,
  options: Schema,
  change: (item: Node, context: EngineContext<z.output<Schema>>) => Promise<string[] | void>,
  cacheable: Task<Schema>['cacheable'] = true,
): Task<Schema> {
  return {
    name,
    version: manifest.version,
    description,
    options,
    cacheable,
    process(given) {
      const context = given as EngineContext<z.output<Schema>>;
      return context.each(async (item) => {
        const node = nodeFor(context.bench, item);
        const made = await change(node, context);
        return made ? context.upload(node.document, made) : node.document;
      });
    },
  };
}

/** A JPEG or a PNG is a raster where its role is data, or where a sidecar places it. */
async function isRaster(item: Node, asset: StacAsset): Promise<boolean> {
  const { href, roles } = asset;
  const kind = companionKind(nameInHref(href));
  if (roles && !roles.some((role) => /^(data|visual)$/.test(role))) return false;
  if (!kind?.roles.includes('thumbnail')) return !kind;
  if (roles?.includes('data')) return true;
  const picture = await rasterOf(item, asset).catch(() => undefined);
  return Boolean(picture?.file.sidecars?.length);
}

async function rastersOf(item: Node, keys: string[] | undefined): Promise<[string, StacAsset][]> {
  const all = assetsOf(item.document);
  const missing = keys?.find((key) => !all.some(([each]) => each === key));
  const rasters: [string, StacAsset][] = [];
  for (const [key, asset] of all) if (keys?.includes(key) ?? (await isRaster(item, asset))) rasters.push([key, asset]);
  if (missing !== undefined || rasters.length === 0)
    throw new InputError(
      `it has no ${missing === undefined ? 'raster asset' : `asset “${missing}”`}`,
      `Name one of: ${all.map(([key]) => key).join(', ')}.`,
      { code: 'no-such-asset', setting: 'tasks', asset: missing },
    );
  return rasters;
}

const keys = z.array(z.string()).describe('The keys of the assets. Default: every raster.').optional();
const { dst_crs: _, encoding: _encoding, ...footprint } = footprintShape;

export const BUILT_IN: Task[] = [
  builtIn(
    'update-geometry',
    'Gives each Item the footprint of its assets.',
    z
      .object({
        asset_names: keys,
        skip_errors: z.boolean().describe('Passes over assets that give no footprint, with a warning.').default(true),
        ...z.object(footprint).partial().shape,
      })
      .refine((given) => given.densification_factor === undefined || given.densification_distance === undefined, {
        path: ['densification_distance'],
        message: 'give a densification factor or a distance, not both',
      }),
    async (item, { options: { asset_names: names, skip_errors: skips, ...options }, bench }) => {
      for (const problem of (await updateGeometry(item, options, names)).problems)
        bench.onProblem(skips ? { ...problem, severity: 'warning' } : problem);
    },
  ),
  builtIn(
    'add-raster',
    'Adds band statistics and histograms to the data assets.',
    z.object({}),
    async (item, { bench }) => (await addRaster(item)).forEach(bench.onProblem),
  ),
  builtIn(
    'cogify',
    'Replaces rasters with Cloud-Optimized GeoTIFFs.',
    z.object({
      asset_names: keys,
      profile: z.record(z.string(), z.coerce.string()).describe('Creation options of GDAL’s COG driver.').optional(),
    }),
    async (item, { options: { asset_names: names, profile }, fileFor, bench }) => {
      const rasters = await rastersOf(item, names);
      await cogifyAssets(item, rasters, {
        profile,
        fileFor: (name) => fileFor(item.document, name),
        onProblem: bench.onProblem,
      });
      return rasters.map(([key]) => key);
    },
  ),
  builtIn(
    'thumbnail',
    'Adds a PNG of one raster.',
    z.object({
      asset_name: z.string().describe('The key of the raster. Default: the first.').optional(),
      size: numeric(z.int().min(16).max(2048)).describe('Pixels on its longer side.').default(256),
      key: z.string().min(1).describe('The key of the new asset.').default('thumbnail'),
    }),
    async (item, { options: { asset_name: name, size, key }, fileFor }) => {
      const [[source, asset]] = await rastersOf(item, name ? [name] : undefined);
      const { thumbnail } = await readRaster(
        await rasterOf(item, asset),
        { shape: 'extent', crs: 'EPSG:4326' },
        { extras: { thumbnail: size } },
      );
      if (!thumbnail)
        throw new InputError(
          `its asset “${source}” gives no picture`,
          'Name another with asset_name.',
          'nothing-to-do',
        );
      const href = fileFor(item.document, `${safeId(key)}.png`);
      fs.writeFileSync(href, thumbnail, 'base64');
      item.document.assets![key] = { href, type: 'image/png', roles: ['thumbnail'] };
      return [key];
    },
  ),
  builtIn(
    'extended-metadata',
    'Moves properties to a sidecar file, or takes them back in.',
    z.object({
      properties: z
        .array(z.string())
        .describe('Properties, or prefixes like s2:*. With none, the sidecar is merged back.')
        .optional(),
    }),
    async (item, { options: { properties = [] }, fileFor }) => {
      await mergeSidecar(item);
      if (properties.length === 0) return undefined;
      const id = safeId(String(item.document.id));
      const self = linksOf(item.document).find(({ rel }) => rel === 'self')?.href ?? `./${id}.json`;
      const split = splitExtended(item.document, properties, { item: self, sidecar: `./${sidecarNameOf(id)}` });
      const [key, asset] = sidecarAssetOf((item.document = split.item))!;
      asset.href = fileFor(item.document, sidecarNameOf(id));
      fs.writeFileSync(asset.href, serialise(split.sidecar));
      return [key];
    },
  ),
  builtIn(
    'validate',
    'Checks each Item, and changes nothing.',
    z.object({
      schemas: z.string().describe('A folder of extension schemas.').optional(),
      offline: z.boolean().describe('Fetches no schema.').optional(),
      assets: z.boolean().describe('Checks that assets exist.').optional(),
    }),
    async (item, { options, bench }) => {
      for await (const { findings, unchecked } of validate([item], {
        folder: options.schemas,
        isOffline: options.offline,
        checksAssets: options.assets ?? false,
        checksLinks: false,
        wasFollowed: false,
      })) {
        for (const finding of findings) bench.onProblem(asProblem(String(item.document.id), finding));
        for (const [schema, reason] of Object.entries(unchecked))
          bench.onProblem(
            warning(String(item.document.id), {
              code: 'unchecked',
              cause: `${schema} is not checked: ${reason}`,
              fix: 'Go online, or give a folder that holds it as schemas.',
            }),
          );
      }
    },
    // A folder of schemas, and assets elsewhere, can change while the Item does not.
    ({ schemas, assets }) => !schemas && !assets,
  ),
];
