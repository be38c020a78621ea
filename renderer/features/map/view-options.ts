import { create } from 'zustand';

export type ColourBy = 'none' | 'error' | 'vertices' | 'time' | 'collection';

export const DISTINCT = ['#4477aa', '#ee6677', '#228833', '#ccbb44', '#66ccee', '#aa3377', '#ee7733', '#999999'];

/** Of a Collection that is not on screen. The first colour is that of the one that is. */
export const colourOfCollection = (position: number): string => DISTINCT[1 + (position % (DISTINCT.length - 1))];

export const useMapView = create<{
  colourBy: ColourBy;
  /** What is drawn under the selected footprint. */
  under: 'imagery' | 'mask' | 'nothing';
  hasGraticule: boolean;
  /** Whether the recipe's other Collections are drawn. */
  hasOthers: boolean;
  /** Each colour in use, with what it stands for. */
  key: [colour: string, meaning: string][];
  /** How many Items are in view, where they are too many to draw each. */
  crowd?: number;
  cursor?: string;
}>(() => ({ colourBy: 'none', under: 'imagery', hasGraticule: true, hasOthers: true, key: [] }));
