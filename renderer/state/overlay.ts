import { create } from 'zustand';
import type { LayerPicture } from '../../shared/api/messages.ts';

/** A picture that lies on the map, under the borders. */
export const useOverlay = create<{ picture?: LayerPicture }>(() => ({}));
