import { create } from 'zustand';

export type ColourBy = 'none' | 'error' | 'vertices' | 'time' | 'collection';

export const useMapView = create<{
  colourBy: ColourBy;
  /** What is drawn under the selected footprint. */
  under: 'imagery' | 'mask' | 'nothing';
  hasGraticule: boolean;
  /** Each colour in use, with what it stands for. */
  key: [colour: string, meaning: string][];
  /** How many Items are in view, where they are too many to draw each. */
  crowd?: number;
  cursor?: string;
}>(() => ({ colourBy: 'none', under: 'imagery', hasGraticule: true, key: [] }));
