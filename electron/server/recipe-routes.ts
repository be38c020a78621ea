import fs from 'node:fs';
import path from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod';
import { MissingArgs } from '../../shared/recipe/parse.ts';
import { recipeSchema } from '../../shared/recipe/schema.ts';
import { storeSchema } from '../../shared/recipe/source-schema.ts';
import { isStacFile, openRecipeOrSource, saveRecipe } from '../recipe/files.ts';
import { sampleRecipe } from '../sample/recipe.ts';
import { ensureSample } from '../sample/sample.ts';
import { absoluteUri } from '../storage/locations.ts';
import { bodyOf } from './events.ts';

const args = z.record(z.string(), z.string()).optional();

export const recipeRoutes = new Hono()
  .post('/open', async (context) => {
    const { store, ...body } = await bodyOf(context, { store: storeSchema, args });
    if (isStacFile(store.uri)) return context.json({ isCatalog: true });
    try {
      return context.json(openRecipeOrSource(store.uri, body.args, store));
    } catch (error) {
      if (error instanceof MissingArgs) return context.json({ missingArgs: error.names });
      throw error;
    }
  })
  .post('/sample', (context) => context.json({ recipe: sampleRecipe(ensureSample()), notes: [] }))
  .post('/save', async (context) => {
    const body = await bodyOf(context, {
      recipe: recipeSchema,
      file: z.string().min(1),
      from: z.string().optional(),
      args,
      replace: z.boolean().optional(),
    });
    const named = absoluteUri(body.file, process.cwd());
    const file = /^\.(ya?ml|json)$/i.test(path.extname(named)) ? named : `${named}.yaml`;
    if (file !== body.from && !body.replace && fs.existsSync(file)) return context.json({ file, isTaken: true });
    saveRecipe(body.recipe, file, body.from ? { file: body.from, args: body.args } : undefined);
    return context.json({ file });
  });
