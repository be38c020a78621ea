import fs from 'node:fs';
import path from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod';
import type { RecipeSaving } from '../../shared/api/saving.ts';
import { InputError } from '../../shared/problem.ts';
import { MissingArgs } from '../../shared/recipe/parse.ts';
import { recipeSchema, type Recipe } from '../../shared/recipe/schema.ts';
import { storeSchema } from '../../shared/recipe/source-schema.ts';
import { isStacFile, openRecipeOrSource, recipeText, writeRecipe, type Original } from '../recipe/files.ts';
import { originalOf, saveRecipeEdits } from '../recipe/save.ts';
import { sampleRecipe } from '../sample/recipe.ts';
import { ensureSample } from '../sample/sample.ts';
import { absoluteUri } from '../storage/locations.ts';
import { jsonBody, choicesSchema } from './events.ts';
import { recentPlaceOf } from './recent-place.ts';

const args = z.record(z.string(), z.string()).optional();

/** By file, the recipe that was last opened or saved, and the text that it then had. */
const known = new Map<string, { recipe: Recipe; original?: Original }>();

const isSameFile = (a: string, b: string): boolean =>
  a === b || (fs.existsSync(a) && fs.existsSync(b) && fs.realpathSync.native(a) === fs.realpathSync.native(b));

/** A caller that sends no `base` expects no question, and would take one for success. */
function assertSaved({ file, conflicts, unreadable, missingArgs }: RecipeSaving): void {
  if (missingArgs) throw new MissingArgs(file, missingArgs);
  if (unreadable)
    throw new InputError(`${unreadable.cause}`, 'Correct the recipe, or save under another name.', 'invalid-recipe');
  if (conflicts)
    throw new InputError(
      `${file} has changed since it was opened, in ${conflicts.map((each) => each.path.join('.')).join(', ')}, so nothing is saved`,
      'Open it again, or save under another name.',
      'save-conflict',
    );
}

export const recipeRoutes = new Hono()
  .post('/open', jsonBody({ store: storeSchema, args }), (context) => {
    const { store, ...body } = context.req.valid('json');
    if (isStacFile(store.uri)) return context.json({ isCatalog: true });
    try {
      const opened = openRecipeOrSource(store.uri, body.args, store);
      if (opened.file) known.set(opened.file, { recipe: opened.recipe, original: originalOf(opened.file, body.args) });
      return context.json(opened);
    } catch (error) {
      if (error instanceof MissingArgs) return context.json({ missingArgs: error.names });
      throw error;
    }
  })
  .post('/recent-place', jsonBody({ store: storeSchema }), (context) =>
    context.json(recentPlaceOf(context.req.valid('json').store)),
  )
  .post('/sample', async (context) => context.json({ recipe: sampleRecipe(await ensureSample()), notes: [] }))
  .post(
    '/save',
    jsonBody({
      recipe: recipeSchema,
      file: z.string().min(1),
      from: z.string().optional(),
      args,
      replace: z.boolean().optional(),
      base: recipeSchema.optional(),
      choices: choicesSchema,
      replacesUnreadable: z.boolean().optional(),
    }),
    (context) => {
      const body = context.req.valid('json');
      const named = absoluteUri(body.file, process.cwd());
      const file = /^\.(ya?ml|json)$/i.test(path.extname(named)) ? named : `${named}.yaml`;
      const { recipe, from } = body;
      const isInPlace = from !== undefined && isSameFile(file, from);
      if (!isInPlace && !body.replace && fs.existsSync(file)) return context.json({ file, isTaken: true });
      const { recipe: last, original: earlier } = known.get(from ?? '') ?? {};
      const current = from === undefined ? undefined : originalOf(from, body.args);
      let answer: RecipeSaving = { file };
      if (isInPlace) {
        const base = body.base ?? last ?? (current ? openRecipeOrSource(from, body.args).recipe : recipe);
        const replacesUnreadable = body.base ? body.replacesUnreadable : !fs.existsSync(file);
        answer = saveRecipeEdits(from, { ...body, base, earlier, replacesUnreadable });
        if (!body.base) assertSaved(answer);
        if (answer.conflicts ?? answer.unreadable ?? answer.missingArgs) return context.json(answer);
      } else writeRecipe(file, recipeText(recipe, file, current ?? earlier));
      known.set(answer.file, { recipe, original: originalOf(answer.file, body.args) ?? earlier });
      return context.json(body.base ? answer : { file });
    },
  );
