import type { LayerPicture } from '../../../shared/api/messages.ts';
import type { GribLayer } from '../../../shared/grib/layers.ts';
import { adviceOf, type Advice } from '../../../shared/problem.ts';
import { ask } from '../../engine/client.ts';
import { whileShown } from '../../state/lifetime.ts';
import { useOverlay } from '../../state/overlay.ts';
import { collectionOf, useRecipe } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';

export interface LayerRow {
  key: string;
  asset: string;
  href: string;
  layer: GribLayer;
}

export const useLayer = whileShown.store<{ chosen?: LayerRow; picture?: LayerPicture; error?: Advice }>(() => ({}));

const nextReading = whileShown.turns();

/** Reads one layer's bytes, and no others, for the map. Undefined takes the layer off it. */
export async function chooseLayer(chosen: LayerRow | undefined): Promise<void> {
  const signal = nextReading();
  useLayer.setState({ chosen }, true);
  if (!chosen) return;
  const { start_byte: start, byte_size: size, grib_submessage: submessage } = chosen.layer;
  const question = {
    collection: collectionOf(useRecipe.getState())!,
    id: useSelection.getState().id!,
    asset: chosen.asset,
    start,
    size,
    submessage,
  };
  try {
    useLayer.setState({ picture: await ask('layer', question, signal) });
  } catch (error) {
    if (!signal.aborted) useLayer.setState({ error: adviceOf(error) });
  }
}

useSelection.subscribe(({ id }, before) => id === before.id || void chooseLayer(undefined));
useLayer.subscribe(({ picture }) => useOverlay.setState({ picture }));
