# Checked against no real delivery. It follows the names and the Items of the public GLO-30 and GLO-90 archives.
version: 1
id: cop-dem
title: Copernicus DEM
recognise: ['Copernicus_DSM_(COG_)?(03|04|10|30)_[NS]\d\d_00_[EW]\d{3}_00_DEM\.(tiff?|dt[12])$']
collections:
  - id: cop-dem
    title: Copernicus DEM
    description: Heights of the Earth's surface, with its buildings and trees, from the radar of TanDEM-X.
    license: other
    license_url: &licence https://dataspace.copernicus.eu/explore-data/data-collections/copernicus-contributing-missions/collections-description/COP-DEM
    keywords: [Copernicus, DEM, DSM, Elevation]
    providers: &providers
      - { name: European Space Agency, roles: [licensor], url: *licence }
    item:
      pattern:
        - 'Copernicus_DSM_{cog}{step}_{north}_00_{east}_00_{asset}.*'
        - 'Copernicus_DSM_{cog}{step}_{north}_00_{east}_00.*'
      # The step is in tenths of an arc second. EEA-10 has 03 on the INSPIRE grid, and 04 as DGED.
      parts: { cog: '(COG_)?', step: 03|04|10|30, north: '[NS]\d\d', east: '[EW]\d{3}' }
      group: [step, north, east]
      takes: matching
      id: 'Copernicus_DSM_{cog}{step}_{north}_00_{east}_00_DEM'
      footprint_asset: data
      centroid: true
      values:
        metres: '$lookup({ "03": 10, "04": 12, "10": 30, "30": 90 }, name.step)'
      properties:
        # The date of the public release, as the archives give it. The radar flew from 2010 to 2015.
        datetime: '2021-04-22T00:00:00Z'
        platform: TanDEM-X
        providers: *providers
      computed:
        gsd: $metres
        grid:code: CDEM-${{ name.north & name.east }}
      links: [{ rel: license, href: *licence }]
      assets:
        - match: DEM
          key: data
          title: Height above the EGM2008 geoid
          required: true
          band: { unit: meter, sampling: point, spatial_resolution: '${{ $metres }}' }
        - { match: EDM, key: edm, title: Which pixels were edited, roles: [data-mask] }
        - { match: FLM, key: flm, title: Which pixels were filled, roles: [data-mask] }
        - { match: HEM, key: hem, title: Error of the height, roles: [metadata], band: { unit: meter } }
        - { match: WBM, key: wbm, title: Water bodies, roles: [water-mask] }
        - { match: '*QL*', roles: [overview], open: false }
        - { match: '*.xml', key: metadata, title: Metadata }
        - { match: '*.kml', skip: true }
