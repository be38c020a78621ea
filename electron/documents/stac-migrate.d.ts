declare module '@radiantearth/stac-migrate' {
  const migrations: { stac(document: object): object; item(item: object, collection: object | null): object };
  export default migrations;
}
