import * as z from 'zod';
import { passing } from '../values/passing.ts';
import { matcherOf } from './jsonpath.ts';

export const jsonPathSchema = passing(matcherOf);
const options = z.record(z.string(), z.unknown());

export const uploadShape = {
  path_template: z
    .string()
    .describe('The folder for each Item’s assets, like `s3://bucket/${collection}/${id}`.')
    .optional(),
  public_assets: z
    .union([z.array(z.string()), z.literal('ALL')], 'write a list of asset keys, or ALL')
    .describe('The keys of the assets that anyone may read, or ALL.')
    .optional(),
  headers: options.describe('By S3’s names, like CacheControl.').optional(),
  s3_urls: z.boolean().describe('Writes s3:// hrefs, and not https:// ones.').optional(),
};
const uploadSchema = z.looseObject({ ...uploadShape, collections: z.record(z.string(), jsonPathSchema).optional() });
const collection_name = z.string().min(1);
const matcherSchema = z.discriminatedUnion(
  'type',
  [
    z.looseObject({ type: z.literal('jsonpath'), pattern: jsonPathSchema, collection_name }),
    z.looseObject({ type: z.literal('catch_all'), collection_name }),
  ],
  'write jsonpath or catch_all',
);

export const processSchema = z
  .looseObject(
    {
      upload_options: uploadSchema.optional(),
      collection_matchers: z.array(matcherSchema).optional(),
      collection_options: z.record(z.string(), z.looseObject({ upload_options: uploadSchema.optional() })).optional(),
      tasks: z
        .union(
          [z.record(z.string(), options), z.array(z.looseObject({ name: z.string(), parameters: options.optional() }))],
          'write an object that holds an object of options for each task',
        )
        .optional(),
      workflow_options: options.optional(),
    },
    'write an object; a nested list of parallel steps cannot come first',
  )
  .refine(
    ({ collection_matchers: matchers = [], upload_options: upload }) =>
      matchers.length === 0 || Object.keys(upload?.collections ?? {}).length === 0,
    { path: ['collection_matchers'], message: 'it and upload_options.collections are mutually exclusive, so keep one' },
  );

export type Process = z.output<typeof processSchema>;
export type Matcher = z.output<typeof matcherSchema>;
export type UploadOptions = z.output<z.ZodObject<typeof uploadShape>>;

export const stepSchema = z.object({
  name: z.string().min(1).describe('A built-in task, or the path of a module that exports one.'),
  options: options.describe('The task’s own options.').optional(),
});

export type Step = z.output<typeof stepSchema>;

export const isModule = (name: string): boolean => /\.[cm]?[jt]s$|[\\/]/.test(name);

export function stepsOf({ tasks = {} }: Process): Step[] {
  return Array.isArray(tasks)
    ? tasks.map(({ name, parameters }) => ({ name, options: parameters }))
    : Object.entries(tasks).map(([name, own]) => ({ name, options: own }));
}
