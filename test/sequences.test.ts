import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WouldRemove } from '../shared/problem.ts';
import { readJson } from './support/files.ts';
import { ARRANGEMENTS, filesIn, Project } from './support/project-model.ts';

/** In JSON, the backslashes of a Windows path are doubled. */
const withoutRoot = (json, root) => json?.replaceAll(JSON.stringify(root).slice(1, -1), '');

/**
 * Random sequences of what users do between builds. The model is `known`: for each Item that the catalog should have,
 * the folder that its files were in, and any title that was edited into it.
 */

const RUNS = Number(process.env.RUNS ?? 150) / 6;
const id = fc.constantFrom('s1', 's2', 's3', 's4');
const rarely = fc.nat(4).map((n) => n === 4);
const scene = fc.record({
  folder: fc.constantFrom('own', 'own', 'disk', '.'),
  west: fc.integer({ min: 10, max: 13 }),
  isOld: fc.boolean(),
});
const setting = fc.oneof(
  ...Object.entries({
    id: ['c', 'd'],
    format: [['tree'], ['ndjson'], ['geoparquet'], ['tree', 'ndjson']],
    copies: [true, false],
    layout: [undefined, '${year}'],
    precision: [7, 1],
    since: [true, false],
    task: [true, false],
    thumbnail: [true, false],
    upload: [undefined, 'up', 'data/up'],
  }).map(([key, values]) => fc.constantFrom(...values).map((value) => ({ [key]: value }))),
);
const change = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('put'), id, scene) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('remove', 'damage'), id) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('unmount')) },
  { weight: 6, arbitrary: fc.tuple(fc.constant('set'), setting) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('edit', 'edit', 'deleteItem'), id) },
);
const steps = fc.array(fc.record({ changes: fc.array(change, { maxLength: 2 }), prunes: rarely }), {
  minLength: 4,
  maxLength: 10,
});

const CHANGES = {
  put: ({ project }, each, given) => project.put(each, given),
  remove: ({ project }, each) => project.scenes.has(each) && project.remove(each),
  damage: ({ project }, each) =>
    project.scenes.has(each) && project.put(each, { ...project.scenes.get(each), isBroken: true }),
  unmount: ({ project }) =>
    [...project.scenes].forEach(([each, { folder }]) => folder === 'disk' && project.remove(each)),
  set: ({ project }, values) => Object.assign(project.settings, values),
  edit({ known, edits, project }, each) {
    const { file } = known.get(each) ?? {};
    if (!file || !fs.existsSync(file)) return;
    const item = readJson(file);
    item.properties.title = `Edit ${edits.size}`;
    fs.writeFileSync(file, JSON.stringify(item));
    edits.set(path.relative(project.root, file), fs.readFileSync(file, 'latin1'));
    known.get(each).isEdited = true;
  },
  deleteItem({ known, edits, project }, each) {
    const { file, isEdited } = known.get(each) ?? {};
    // An Item that cannot be made again would be gone by its user's own hand.
    if (!file || isEdited || !project.scenes.has(each) || project.scenes.get(each).isBroken) return;
    fs.rmSync(file, { force: true });
    edits.delete(path.relative(project.root, file));
    known.get(each).mayBeGone = true;
  },
};

function differences(before, after) {
  return {
    added: [...after.keys()].filter((name) => !before.has(name)),
    changed: [...after.keys()].filter((name) => before.has(name) && before.get(name) !== after.get(name)),
    removed: [...before.keys()].filter((name) => !after.has(name)),
  };
}

const isUpload = (name) => /^(data\/)?up\//.test(name);

function expectPredicted(project, dry, real, happened) {
  expect(dry.error?.message).toBe(real.error?.message);
  if (real.error) return;
  for (const [kind, names] of Object.entries(happened)) {
    const own = names.filter((name) => !isUpload(name)).map((name) => path.relative(project.out, name));
    expect([kind, dry.summary.changes[kind].paths.toSorted()]).toEqual([kind, own.toSorted()]);
  }
  expect(dry.summary.uploaded ?? 0).toBe(Object.values(happened).flat().filter(isUpload).length);
  const told = ({ summary: { items, removedItems, uploaded, errors } }) => ({ items, removedItems, uploaded, errors });
  expect(told(dry)).toEqual(told(real));
}

/** True when a build must stop, since its source, or a folder that held two Items, has no files. */
function looksUnmounted({ project, known }) {
  const inDisk = (list) => [...list.values()].filter(({ folder }) => folder === 'disk').length;
  return project.scenes.size === 0 || (inDisk(known) >= 2 && inDisk(project.scenes) === 0);
}

/** The ids that the build should make from their files, and those that it should keep as they are. */
function expectedIds({ project, known }, prunes) {
  const [made, kept] = [[], []];
  for (const [each, { isOld, isBroken, folder }] of project.scenes) {
    if (project.settings.since && isOld && known.get(each)?.folder !== folder) continue;
    if (!isBroken && !known.get(each)?.isEdited) made.push(each);
    else if (known.has(each)) kept.push(each);
  }
  for (const [each, { isEdited }] of known) if (isEdited && !prunes && !kept.includes(each)) kept.push(each);
  return { made, kept };
}

async function expectAsClean(world, { made, kept }, { problems }) {
  const { project, known, edits } = world;
  const clean = await project.cleanBuild(made);
  const [ours, theirs] = [await project.readings(), await clean.readings()];
  const textOf = ({ item }, { root }) => withoutRoot(JSON.stringify(item), root);
  // A failed task may have been making any Item.
  const mayKeepAny = project.settings.task && problems.some(({ cause }) => cause.includes('tasks that may make it'));
  const wasEdited = ({ item }) => item.properties.title?.startsWith('Edit');
  for (const [i, reading] of ours.entries()) {
    const byId = new Map(reading.map((each) => [each.item.id, each]));
    const ids = [...made, ...kept.filter((each) => byId.has(each) || !known.get(each).mayBeGone)];
    expect([...byId.keys()].filter((each) => !mayKeepAny || ids.includes(each)).sort()).toEqual(ids.sort());
    for (const each of theirs[i]) {
      const own = byId.get(each.item.id);
      // An edit that was once left behind comes back with its Item.
      if (wasEdited(own) && edits.size > 0) continue;
      if (project.settings.format[i] === 'geoparquet') expect(own.item.bbox).toEqual(each.item.bbox);
      else expect(textOf(own, project)).toBe(textOf(each, clean));
    }
    for (const each of reading) {
      expect(each.item.collection).toBe(project.settings.id);
      if (known.get(each.item.id)?.isEdited) expect(wasEdited(each)).toBe(true);
      for (const { href } of made.includes(each.item.id) && !wasEdited(each) ? Object.values(each.item.assets) : [])
        expect(fs.existsSync(path.resolve(path.dirname(each.file ?? '/'), href)), href).toBe(true);
    }
  }
  const [files, cleanFiles] = [filesIn(project.root), filesIn(clean.root)];
  const spared = new Set([...kept, ...ours[0].filter(wasEdited).map(({ item }) => item.id)]);
  if (spared.size === 0 && !mayKeepAny)
    for (const [name, text] of cleanFiles)
      if (!name.endsWith('.parquet'))
        expect(withoutRoot(files.get(name), project.root), name).toBe(withoutRoot(text, clean.root));
  const sources = [...project.scenes.keys()].flatMap((each) => project.filesOf(each).map(([name]) => name));
  const isExplained = (name) =>
    sources.includes(name) ||
    isUpload(name) ||
    problems.some(({ file }) => file === project.at(name)) ||
    [...spared, ...[...edits.keys()].map((each) => path.basename(each, '.json'))].some((each) => name.includes(each)) ||
    !/s\d/.test(name);
  if (!mayKeepAny) expect([...files.keys()].filter((name) => !cleanFiles.has(name) && !isExplained(name))).toEqual([]);
  world.known = new Map(
    ours[0].map((each) => {
      const isListed = made.includes(each.item.id) || project.scenes.has(each.item.id);
      const { folder } =
        isListed && !(project.settings.since && project.scenes.get(each.item.id).isOld)
          ? project.scenes.get(each.item.id)
          : (known.get(each.item.id) ?? project.scenes.get(each.item.id));
      return [each.item.id, { folder, file: each.file, isEdited: wasEdited(each) }];
    }),
  );
}

async function takeStep(world, { changes, prunes }) {
  const { project, edits } = world;
  for (const [name, ...args] of changes) CHANGES[name](world, ...args);
  const before = filesIn(project.root);
  const dry = await project.build({ prunes, isDryRun: true });
  expect(filesIn(project.root)).toEqual(before);
  const real = await project.build({ prunes });
  const after = filesIn(project.root);
  for (const each of project.scenes.keys())
    for (const [name, bytes] of project.filesOf(each))
      expect(after.get(name) === bytes.toString('latin1'), name).toBe(true);
  for (const [name, text] of edits) expect(after.get(name), name).toBe(text);
  const happened = differences(before, after);
  expectPredicted(project, dry, real, happened);
  if (real.error || (looksUnmounted(world) && !prunes)) {
    expect(looksUnmounted(world) && !prunes, real.error?.stack).toBe(true);
    expect(real.error).toBeInstanceOf(WouldRemove);
    return expect(after).toEqual(before);
  }
  const [expected, earlier] = [expectedIds(world, prunes), [...world.known.keys()]];
  // With nothing to write, a build leaves the last catalog, and says that it wrote none.
  if (!real.summary.catalog) return expect([expected.made, happened]).toEqual([[], differences(before, before)]);
  await expectAsClean(world, expected, real);
  expect((real.summary.removedItems?.ids ?? []).toSorted()).toEqual(
    earlier.filter((each) => !world.known.has(each)).sort(),
  );
  await project.build({ prunes });
  expect(differences(after, filesIn(project.root))).toEqual(differences(after, after));
}

test.each(Object.keys(ARRANGEMENTS))(
  'with the catalog %s its source, no sequence of changes loses a file, strays from a clean build or from its dry run',
  (arrangement) =>
    fc.assert(
      fc.asyncProperty(fc.tuple(scene, scene, scene), fc.boolean(), steps, async (scenes, copies, sequence) => {
        const world = { project: new Project(arrangement), known: new Map(), edits: new Map() };
        scenes.forEach((each, i) => world.project.put(`s${i + 1}`, each));
        world.project.settings.copies = copies;
        for (const step of [{ changes: [], prunes: false }, ...sequence]) await takeStep(world, step);
      }),
      { numRuns: RUNS },
    ),
  600_000,
);
