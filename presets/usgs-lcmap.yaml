# Checked against a CONUS 1.3 tile and its published Item. No Hawaii delivery was at hand.
version: 1
id: usgs-lcmap
title: USGS LCMAP
recognise: ['LCMAP_(CU|HI)_\d{6}_\d{4}_\d{8}_V\d\d_[A-Z]+\.tif$']
collections:
  - id: usgs-lcmap-conus-v13
    title: USGS LCMAP
    description: Yearly land cover and its change in the United States, from models fitted to the whole Landsat record.
    license: other
    license_url: https://www.usgs.gov/special-topics/lcmap/collection-13-conus-science-products
    keywords: [USGS, LCMAP, Land Cover, Land Cover Change]
    providers:
      - {
          name: United States Geological Survey,
          roles: [producer, processor, licensor],
          url: 'https://www.usgs.gov/special-topics/lcmap',
        }
    item:
      pattern:
        - 'LCMAP_{region}_{across}{down}_{year}_{made}_V{version}_{asset}.*'
        # The list of dates is one for all the years of a tile.
        - 'LCMAP_{region}_{across}{down}_{made}_V{version}_{asset}.txt'
      parts: { region: CU|HI, across: '\d{3}', down: '\d{3}', year: '\d{4}', made: '\d{8}', version: '\d\d' }
      group: [region, across, down, year, version]
      takes: matching
      id: 'LCMAP_{region}_{across}{down}_{year}_V{version}_CCDC'
      # The change layers declare no nodata, so they cover the sea too.
      footprint_asset: [lcpri, lcsec, lcachg]
      values:
        region: 'name.region = "CU" ? "CONUS" : "Hawaii"'
        version: $join($split(name.version, ""), ".")
      computed:
        start_datetime: name.year
        end_datetime: name.year
        title: LCMAP ${{ $region }} ${{ $version }}, tile ${{ name.across & name.down }}, ${{ name.year }}
        usgs_lcmap:collection: ${{ $region }} ${{ $version }}
        usgs_lcmap:horizontal_tile: $number(name.across)
        usgs_lcmap:vertical_tile: $number(name.down)
        grid:code: LARD-${{ name.across & name.down }}
      assets:
        - fields: { created: '${{ name.made }}' }
        - { match: '*.tif', band: { spatial_resolution: 30, sampling: area } }
        - { match: LCPRI, key: lcpri, title: Most likely land cover }
        - { match: LCSEC, key: lcsec, title: Second most likely land cover }
        - { match: LCACHG, key: lcachg, title: Change of land cover since the year before }
        - { match: LCPCONF, key: lcpconf, title: Confidence in the most likely cover }
        - { match: LCSCONF, key: lcsconf, title: Confidence in the second most likely cover }
        - { match: SCTIME, key: sctime, title: Day of the year on which the spectrum changed }
        - { match: SCMAG, key: scmag, title: Size of the spectral change }
        - { match: SCSTAB, key: scstab, title: Days for which the spectrum has been stable }
        - { match: SCLAST, key: sclast, title: Days since the last spectral change }
        - { match: SCMQA, key: scmqa, title: Kind of model that was fitted }
        - { match: CCDC.tif, key: browse, title: Browse picture }
        - { match: CCDC.tar, key: tar, title: The bundle as it was delivered, roles: [data, source] }
        - { match: CCDC.xml, key: tar }
        - { match: ACQS, key: dates, title: Dates of the Landsat looks }
        - { match: '*.xml', key: '{key}_metadata', title: 'Metadata of ${{ name.asset }}' }
        - {
            match:
              [
                LCPRI.tif,
                LCSEC.tif,
                LCACHG.tif,
                LCPCONF.tif,
                LCSCONF.tif,
                SCTIME.tif,
                SCMAG.tif,
                SCSTAB.tif,
                SCLAST.tif,
                SCMQA.tif,
              ],
            required: true,
          }

        - keys: [lcpri, lcsec]
          classes:
            - &nodata { value: 0, name: nodata, description: No data, color_hint: '000000' }
            - &developed { value: 1, name: developed, description: Developed, color_hint: 'ff3232' }
            - &cropland { value: 2, name: cropland, description: Cropland, color_hint: 'be8c5a' }
            - &grass_shrub { value: 3, name: grass_shrub, description: Grass or shrub, color_hint: 'e6f0d2' }
            - &tree_cover { value: 4, name: tree_cover, description: Tree cover, color_hint: '1c6330' }
            - &water { value: 5, name: water, description: Water, color_hint: '0070ff' }
            - &wetlands { value: 6, name: wetlands, description: Wetlands, color_hint: 'b3d9ff' }
            - &ice_snow { value: 7, name: ice_snow, description: Ice or snow, color_hint: 'ffffff' }
            - &barren { value: 8, name: barren, description: Barren, color_hint: 'b3aea3' }
        - keys: lcachg
          # In a change, the first digit is the old class and the second the new.
          classes:
            - *nodata
            - *developed
            - *cropland
            - *grass_shrub
            - *tree_cover
            - *water
            - *wetlands
            - *ice_snow
            - *barren
            - { value: 12, name: 1_to_2, color_hint: ab00d6 }
            - { value: 13, name: 1_to_3, color_hint: ab00d6 }
            - { value: 14, name: 1_to_4, color_hint: ab00d6 }
            - { value: 15, name: 1_to_5, color_hint: ab00d6 }
            - { value: 16, name: 1_to_6, color_hint: ab00d6 }
            - { value: 17, name: 1_to_7, color_hint: ab00d6 }
            - { value: 18, name: 1_to_8, color_hint: ab00d6 }
            - { value: 21, name: 2_to_1, color_hint: ab00d6 }
            - { value: 23, name: 2_to_3, color_hint: ab00d6 }
            - { value: 24, name: 2_to_4, color_hint: ab00d6 }
            - { value: 25, name: 2_to_5, color_hint: ab00d6 }
            - { value: 26, name: 2_to_6, color_hint: ab00d6 }
            - { value: 27, name: 2_to_7, color_hint: ab00d6 }
            - { value: 28, name: 2_to_8, color_hint: ab00d6 }
            - { value: 31, name: 3_to_1, color_hint: ab00d6 }
            - { value: 32, name: 3_to_2, color_hint: ab00d6 }
            - { value: 34, name: 3_to_4, color_hint: ab00d6 }
            - { value: 35, name: 3_to_5, color_hint: ab00d6 }
            - { value: 36, name: 3_to_6, color_hint: ab00d6 }
            - { value: 37, name: 3_to_7, color_hint: ab00d6 }
            - { value: 38, name: 3_to_8, color_hint: ab00d6 }
            - { value: 41, name: 4_to_1, color_hint: ab00d6 }
            - { value: 42, name: 4_to_2, color_hint: ab00d6 }
            - { value: 43, name: 4_to_3, color_hint: ab00d6 }
            - { value: 45, name: 4_to_5, color_hint: ab00d6 }
            - { value: 46, name: 4_to_6, color_hint: ab00d6 }
            - { value: 47, name: 4_to_7, color_hint: ab00d6 }
            - { value: 48, name: 4_to_8, color_hint: ab00d6 }
            - { value: 51, name: 5_to_1, color_hint: ab00d6 }
            - { value: 52, name: 5_to_2, color_hint: ab00d6 }
            - { value: 53, name: 5_to_3, color_hint: ab00d6 }
            - { value: 54, name: 5_to_4, color_hint: ab00d6 }
            - { value: 56, name: 5_to_6, color_hint: ab00d6 }
            - { value: 57, name: 5_to_7, color_hint: ab00d6 }
            - { value: 58, name: 5_to_8, color_hint: ab00d6 }
            - { value: 61, name: 6_to_1, color_hint: ab00d6 }
            - { value: 62, name: 6_to_2, color_hint: ab00d6 }
            - { value: 63, name: 6_to_3, color_hint: ab00d6 }
            - { value: 64, name: 6_to_4, color_hint: ab00d6 }
            - { value: 65, name: 6_to_5, color_hint: ab00d6 }
            - { value: 67, name: 6_to_7, color_hint: ab00d6 }
            - { value: 68, name: 6_to_8, color_hint: ab00d6 }
            - { value: 71, name: 7_to_1, color_hint: ab00d6 }
            - { value: 72, name: 7_to_2, color_hint: ab00d6 }
            - { value: 73, name: 7_to_3, color_hint: ab00d6 }
            - { value: 74, name: 7_to_4, color_hint: ab00d6 }
            - { value: 75, name: 7_to_5, color_hint: ab00d6 }
            - { value: 76, name: 7_to_6, color_hint: ab00d6 }
            - { value: 78, name: 7_to_8, color_hint: ab00d6 }
            - { value: 81, name: 8_to_1, color_hint: ab00d6 }
            - { value: 82, name: 8_to_2, color_hint: ab00d6 }
            - { value: 83, name: 8_to_3, color_hint: ab00d6 }
            - { value: 84, name: 8_to_4, color_hint: ab00d6 }
            - { value: 85, name: 8_to_5, color_hint: ab00d6 }
            - { value: 86, name: 8_to_6, color_hint: ab00d6 }
            - { value: 87, name: 8_to_7, color_hint: ab00d6 }
        - keys: scmqa
          classes:
            - { value: 0, name: no_model, description: None holds on 1 July }
            - { value: 4, name: simple_model, description: Harmonic with 4 coefficients }
            - { value: 6, name: advanced_model, description: Harmonic with 6 coefficients }
            - { value: 8, name: full_model, description: Harmonic with 8 coefficients }
            - { value: 14, name: start_fit, description: A stand-in at the start of the record }
            - { value: 24, name: end_fit, description: A stand-in at the end of the record }
            - { value: 44, name: insufficient_clear, description: Under a quarter of the looks are clear }
            - { value: 54, name: persistent_snow, description: Three quarters or more of the looks show snow }
        - keys: [lcpconf, lcsconf]
          fields:
            file:values:
              - { values: '${{ [1..100] }}', summary: Confidence in percent }
              - { values: [151], summary: Grass or shrub that is growing into trees }
              - { values: [152], summary: Trees that are giving way to grass or shrub }
              - { values: [201], summary: No stable model; the class is that of NLCD 2001 }
              - { values: [202], summary: The last model ends before 1 July; its class is carried on }
              - { values: [211], summary: Between two models of one class }
              - { values: [212], summary: Between two models of different classes }
              - { values: [213], summary: Before the first model; its class is carried back }
              - { values: [214], summary: After the last break; the last class is carried on }
