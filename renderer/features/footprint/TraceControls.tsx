import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { collectionOf, editOptions, useOption, useRecipe } from '../../state/recipe.ts';
import { Choice } from '../../ui/Choice.tsx';
import { OptionField } from './OptionField.tsx';

export function ShapeControls(): ReactNode {
  const [shape = 'hull', holes = false, merge = 'first'] = useOption(
    (options) => [options.shape, options.holes, options.merge] as const,
  );
  const hasSeveralAssets = useRecipe((state) => Boolean(collectionOf(state)?.item?.pattern));
  return (
    <>
      <Choice
        label="Shape"
        hidesLabel
        choices={{
          hull: ['Hull', 'The convex hull of the valid pixels.'],
          outline: ['Outline', 'The exact boundary of the valid pixels. It reads them all.'],
          extent: ['Extent', 'The whole grid. It reads no pixels.'],
        }}
        value={shape}
        onChange={(value) => editOptions({ shape: value })}
      />
      {shape === 'outline' && (
        <Checkbox
          label="Keep holes"
          checked={holes}
          onChange={({ target }) => editOptions({ holes: target.checked || undefined })}
        />
      )}
      {hasSeveralAssets && (
        <Choice
          label="Merge assets"
          choices={{
            first: ['First', 'The footprint of the first asset, or the hull of all photos.'],
            union: ['Union', 'Where any asset has data.'],
            intersection: ['Intersection', 'Where every asset has data.'],
          }}
          value={merge}
          onChange={(value) => editOptions({ merge: value })}
        />
      )}
    </>
  );
}

export function PixelControls(): ReactNode {
  return (
    <>
      <OptionField name="no_data" label="Nodata" placeholder="Each file’s own" />
      <OptionField name="bands" label="Bands" placeholder="1, or 1,2,3, or all" />
      <OptionField name="min_area" label="Minimum area" placeholder="0" />
      <OptionField name="subdataset" label="Subdataset" />
    </>
  );
}
