# Checked against a tile of 2021 and its published Item.
version: 1
id: esa-worldcover
title: ESA WorldCover
recognise: ['ESA_WorldCover_10m_\d{4}_v\d{3}_[NS]\d\d[EW]\d{3}_\w+\.tif$']
collections:
  - id: esa-worldcover
    title: ESA WorldCover
    description: The world's land cover in eleven classes at 10 m, mapped for a year at a time from Sentinel-1 and Sentinel-2.
    license: CC-BY-4.0
    license_url: https://spdx.org/licenses/CC-BY-4.0.html
    keywords: [Global, Land Cover, Sentinel, ESA]
    providers:
      - { name: ESA WorldCover Consortium, roles: [processor], url: 'https://esa-worldcover.org' }
      - { name: ESA, roles: [licensor, producer], url: 'https://esa-worldcover.org' }
    links:
      - { rel: cite-as, href: 'https://doi.org/10.5281/zenodo.5571936', title: The map of 2020 }
      - { rel: cite-as, href: 'https://doi.org/10.5281/zenodo.7254221', title: The map of 2021 }
    item:
      pattern: 'ESA_WorldCover_10m_{year}_v{version}_{tile}_{asset}.*'
      parts: { year: '\d{4}', version: '\d{3}', tile: '[NS]\d\d[EW]\d{3}' }
      takes: matching
      footprint_asset: map
      properties:
        description: Land cover at 10 m from ESA WorldCover
        mission: sentinel-1, sentinel-2
        platform: sentinel-1a, sentinel-1b, sentinel-2a, sentinel-2b
        instruments: [c-sar, msi]
      computed:
        start_datetime: name.year
        end_datetime: name.year
        esa_worldcover:product_version: $join($split(name.version, ""), ".")
        esa_worldcover:product_tile: name.tile
        grid:code: ESAWORLDCOVER-${{ name.tile }}
      assets:
        - { match: '*.tif', band: { sampling: area }, fields: { created: '${{ $tag("creation_time", key) ?? null }}' } }
        - match: Map.tif
          key: map
          title: Land cover
          description: One class for each pixel, after the FAO's land cover scheme
          required: true
          band: { name: Band1, description: The class, nodata: 0, spatial_resolution: 10 }
          classes:
            - { value: 10, name: tree_cover, description: Tree cover, color_hint: '006400' }
            - { value: 20, name: shrubland, description: Shrubland, color_hint: 'FFBB22' }
            - { value: 30, name: grassland, description: Grassland, color_hint: 'FFFF4C' }
            - { value: 40, name: cropland, description: Cropland, color_hint: 'F096FF' }
            - { value: 50, name: built_up, description: Built-up, color_hint: 'FA0000' }
            - { value: 60, name: bare_sparse_vegetation, description: Bare / sparse vegetation, color_hint: 'B4B4B4' }
            - { value: 70, name: snow_and_ice, description: Snow and ice, color_hint: 'F0F0F0' }
            - { value: 80, name: permanent_water_bodies, description: Permanent water bodies, color_hint: '0064C8' }
            - { value: 90, name: herbaceous_wetland, description: Herbaceous wetland, color_hint: '0096A0' }
            - { value: 95, name: mangroves, description: Mangroves, color_hint: '00CF75' }
            - { value: 100, name: moss_and_lichen, description: Moss and lichen, color_hint: 'FAE6A0' }
        - match: InputQuality.tif
          key: input_quality
          title: Quality of the input
          description: How much imagery each pixel's class rests on
          roles: [metadata]
          band: { nodata: -1, spatial_resolution: 60 }
          bands:
            - { name: Band1, description: Count of Sentinel-1 looks }
            - { name: Band2, description: Count of Sentinel-2 looks }
            - { name: Band3, description: Percentage of the Sentinel-2 looks that were dropped for cloud or shadow }
