declare module '@radiantearth/stac-fields' {
  interface Group {
    extension: string;
    label: string;
    /** `label` and `formatted` are HTML. */
    properties: Record<string, { label: string; formatted: string; value: unknown }>;
  }
  const fields: {
    formatItemProperties(item: object): Group[];
    label(field: string): string;
    I18N: { setLocales(locales: string[], date: object, time: object): void };
  };
  export default fields;
}
