import { expect, test } from 'vitest';
import { inStacNames } from '../recipe/stac-names.ts';
import { classNameFor } from './class-names.ts';

test.each([
  ['Forêt', 'foret'],
  ['Fore\u0302t dense (>50 %)', 'foret_dense_50'],
  ['Straße, Łąka, Œuvre', 'strasse_laka_oeuvre'],
  ['Đất ngập nước', 'dat_ngap_nuoc'],
  ['10–20', '10_20'],
  ['森林', 'class_7'],
  ['Лес 2', 'class_7'],
  ['???', 'class_7'],
])('the class “%s” is named %s', (words, name) => expect(classNameFor(words, 7)).toBe(name));

test('words in a map of classes become titles, with names that no two share', () => {
  expect(inStacNames({ classes: { 1: 'Forêt', 2: 'foret', 3: 'Fôret' } })['classification:classes']).toEqual([
    { value: 1, name: 'foret_1', title: 'Forêt' },
    { value: 2, name: 'foret' },
    { value: 3, name: 'foret_3', title: 'Fôret' },
  ]);
});
