# Checked against a Landsat 8 delivery, and against the metadata and published Items of Landsat 5, 7, 8 and 9.
version: 1
id: landsat-c2-l2
title: Landsat Collection 2 Level-2
recognise: ['L[COTE]0[45789]_L2S[PR]_\d{6}_\d{8}_\d{8}_02_(T[12]|RT)_\w+\.\w+$']
collections:
  - id: landsat-c2-l2
    title: Landsat Collection 2 Level-2
    description: Surface reflectance and surface temperature from Landsat 4, 5, 7, 8 and 9, as the USGS processes them.
    license: other
    license_url: https://www.usgs.gov/core-science-systems/hdds/data-policy
    keywords: [Landsat, USGS, NASA, Satellite, Global, Imagery, Reflectance, Temperature]
    providers:
      - { name: NASA, roles: [producer, licensor], url: 'https://landsat.gsfc.nasa.gov/' }
      - { name: USGS, roles: [producer, processor, licensor], url: 'https://www.usgs.gov/landsat-missions' }
    item:
      pattern: 'L{sensor}0{satellite}_{level}_{path}{row}_{acquired}_{processed}_02_{tier}_{asset}.*'
      parts:
        sensor: '[COTE]'
        satellite: '[45789]'
        level: L2S[PR]
        path: \d{3}
        row: \d{3}
        acquired: \d{8}
        processed: \d{8}
        tier: T[12]|RT
      takes: matching
      id: 'L{sensor}0{satellite}_{level}_{path}{row}_{acquired}_02_{tier}'
      footprint_asset: [red, green, blue, nir08, 'swir*', coastal, 'lwir*']
      values:
        mtl: ($file("mtl.xml") ?? $file("mtl.json") ?? $file("mtl.txt")).LANDSAT_METADATA_FILE
        image: $mtl.IMAGE_ATTRIBUTES
        grid: $mtl.PROJECTION_ATTRIBUTES
        cell: $number($grid.GRID_CELL_SIZE_REFLECTIVE)
        doi: 'name.satellite >= 8 ? "10.5066/P9OGBGM6" : name.satellite = 7 ? "10.5066/P9C7I13B" : "10.5066/P9IAXOVV"'
        usgs: ${{ $mtl.PRODUCT_CONTENTS.LANDSAT_PRODUCT_ID ?? null }}
        # Southern scenes keep the northern zone's code, with negative northings.
        crs: '$grid.MAP_PROJECTION = "PS" ? "EPSG:3031" : $grid ? "EPSG:" & (32600 + $grid.UTM_ZONE)'
        swath: $file("ang").(RPC_BAND04 ?? RPC_BAND01)
      # Without pixels: the corners of the swath from the angle file, or else those of the whole grid.
      geometry: >-
        $swath
        ? [$zip($swath.(BAND04_L1T_IMAGE_CORNER_SAMPS ?? BAND01_L1T_IMAGE_CORNER_SAMPS), $swath.(BAND04_L1T_IMAGE_CORNER_LINES ?? BAND01_L1T_IMAGE_CORNER_LINES))
          ~> $map(function($at) { [$grid.CORNER_UL_PROJECTION_X_PRODUCT + $at[0] * $cell, $grid.CORNER_UL_PROJECTION_Y_PRODUCT - $at[1] * $cell] })]
        : $grid ? [$grid.CORNER_UL_PROJECTION_X_PRODUCT - $cell / 2, $grid.CORNER_LR_PROJECTION_Y_PRODUCT - $cell / 2,
          $grid.CORNER_LR_PROJECTION_X_PRODUCT + $cell / 2, $grid.CORNER_UL_PROJECTION_Y_PRODUCT + $cell / 2]
      geometry_crs: ${{ $crs }}
      properties:
        gsd: 30
        description: Landsat Collection 2 Level-2
        landsat:collection_number: '02'
      computed:
        datetime: '$contains($image.DATE_ACQUIRED, "-") and $contains($image.SCENE_CENTER_TIME, ":") ? $image.DATE_ACQUIRED & "T" & $image.SCENE_CENTER_TIME : name.acquired'
        platform: landsat-${{ name.satellite }}
        instruments: 'name.satellite >= 8 ? (name.sensor = "O" ? ["oli"] : ["oli", "tirs"]) : name.satellite = 7 ? ["etm+"] : ["tm"]'
        # Cloud cover is -1 where it was not worked out.
        eo:cloud_cover: '$image.CLOUD_COVER >= 0 ? $image.CLOUD_COVER'
        landsat:cloud_cover_land: $number($image.CLOUD_COVER_LAND)
        view:off_nadir: '$image.NADIR_OFFNADIR = "OFFNADIR" ? $abs($image.ROLL_ANGLE) : 0'
        view:sun_elevation: $image.SUN_ELEVATION
        view:sun_azimuth: '$image.SUN_AZIMUTH < 0 ? $image.SUN_AZIMUTH + 360 : $image.SUN_AZIMUTH'
        landsat:wrs_type: $string($image.WRS_TYPE ?? 2)
        landsat:wrs_path: name.path
        landsat:wrs_row: name.row
        landsat:collection_category: name.tier
        landsat:correction: name.level
        landsat:scene_id: $mtl.LEVEL1_PROCESSING_RECORD.LANDSAT_SCENE_ID
        sci:doi: $doi
        # The rasters' own grid takes the place of these three.
        proj:code: $crs ?? null
        proj:shape: '$grid.REFLECTIVE_LINES and $grid.REFLECTIVE_SAMPLES ? [$number($grid.REFLECTIVE_LINES), $number($grid.REFLECTIVE_SAMPLES)]'
        proj:transform: '$cell and $grid.CORNER_UL_PROJECTION_X_PRODUCT and $grid.CORNER_UL_PROJECTION_Y_PRODUCT ? [$cell, 0, $grid.CORNER_UL_PROJECTION_X_PRODUCT - $cell / 2, 0, -$cell, $grid.CORNER_UL_PROJECTION_Y_PRODUCT + $cell / 2]'
      extensions: ['https://stac-extensions.github.io/landsat/v2.0.0/schema.json']
      links:
        - { rel: cite-as, href: 'https://doi.org/${{ $doi }}' }
        - rel: via
          href: https://landsatlook.usgs.gov/stac-server/collections/landsat-c2l2-sr/items/${{ $usgs }}_SR
          type: application/json
          title: The reflectance Item at the USGS
        - rel: via
          href: 'https://landsatlook.usgs.gov/stac-server/collections/landsat-c2l2-st/items/${{ name.level = "L2SP" ? $usgs }}_ST'
          type: application/json
          title: The temperature Item at the USGS
      assets:
        - { match: '*.tif', band: { spatial_resolution: 30 } }
        - match: SR_B*
          description: Surface reflectance
          roles: [data, reflectance]
          band: { nodata: 0, scale: 0.0000275, offset: -0.2 }
        - match: ST_B*
          title: Surface temperature
          roles: [data, temperature]
          band: { nodata: 0, unit: kelvin, scale: 0.00341802, offset: 149 }

        # Landsat 8 and 9
        - {
            match: SR_B1,
            where: &oli { satellite: [8, 9] },
            key: coastal,
            title: Coastal aerosol,
            band: { name: OLI_B1, common_name: coastal, center_wavelength: 0.44, full_width_half_max: 0.02 },
          }
        - {
            match: SR_B2,
            where: *oli,
            key: blue,
            title: Blue,
            band: { name: OLI_B2, common_name: blue, center_wavelength: 0.48, full_width_half_max: 0.06 },
          }
        - {
            match: SR_B3,
            where: *oli,
            key: green,
            title: Green,
            band: { name: OLI_B3, common_name: green, center_wavelength: 0.56, full_width_half_max: 0.06 },
          }
        - {
            match: SR_B4,
            where: *oli,
            key: red,
            title: Red,
            band: { name: OLI_B4, common_name: red, center_wavelength: 0.65, full_width_half_max: 0.04 },
          }
        - {
            match: SR_B5,
            where: *oli,
            key: nir08,
            title: Near infrared,
            band: { name: OLI_B5, common_name: nir08, center_wavelength: 0.87, full_width_half_max: 0.03 },
          }
        - {
            match: SR_B6,
            where: *oli,
            key: swir16,
            title: Short-wave infrared at 1.6 µm,
            band: { name: OLI_B6, common_name: swir16, center_wavelength: 1.61, full_width_half_max: 0.09 },
          }
        - {
            match: SR_B7,
            where: *oli,
            key: swir22,
            title: Short-wave infrared at 2.2 µm,
            band: { name: OLI_B7, common_name: swir22, center_wavelength: 2.2, full_width_half_max: 0.19 },
          }
        - {
            match: ST_B10,
            where: *oli,
            key: lwir11,
            band: { name: TIRS_B10, common_name: lwir11, center_wavelength: 10.9, full_width_half_max: 0.59 },
            fields: { gsd: 100 },
          }

        # Landsat 7
        - {
            match: SR_B1,
            where: &etm { satellite: 7 },
            key: blue,
            title: Blue,
            band: { name: ETM_B1, common_name: blue, center_wavelength: 0.48, full_width_half_max: 0.07 },
          }
        - {
            match: SR_B2,
            where: *etm,
            key: green,
            title: Green,
            band: { name: ETM_B2, common_name: green, center_wavelength: 0.56, full_width_half_max: 0.08 },
          }
        - {
            match: SR_B3,
            where: *etm,
            key: red,
            title: Red,
            band: { name: ETM_B3, common_name: red, center_wavelength: 0.66, full_width_half_max: 0.06 },
          }
        - {
            match: SR_B4,
            where: *etm,
            key: nir08,
            title: Near infrared,
            band: { name: ETM_B4, common_name: nir08, center_wavelength: 0.84, full_width_half_max: 0.13 },
          }
        - {
            match: SR_B5,
            where: *etm,
            key: swir16,
            title: Short-wave infrared at 1.6 µm,
            band: { name: ETM_B5, common_name: swir16, center_wavelength: 1.65, full_width_half_max: 0.2 },
          }
        - {
            match: SR_B7,
            where: *etm,
            key: swir22,
            title: Short-wave infrared at 2.2 µm,
            band: { name: ETM_B7, common_name: swir22, center_wavelength: 2.2, full_width_half_max: 0.28 },
          }
        - {
            match: ST_B6,
            where: *etm,
            key: lwir,
            band: { name: ETM_B6, common_name: lwir, center_wavelength: 11.34, full_width_half_max: 2.05 },
            fields: { gsd: 60 },
          }

        # Landsat 4 and 5
        - {
            match: SR_B1,
            where: &tm { satellite: [4, 5] },
            key: blue,
            title: Blue,
            band: { name: TM_B1, common_name: blue, center_wavelength: 0.49, full_width_half_max: 0.07 },
          }
        - {
            match: SR_B2,
            where: *tm,
            key: green,
            title: Green,
            band: { name: TM_B2, common_name: green, center_wavelength: 0.56, full_width_half_max: 0.08 },
          }
        - {
            match: SR_B3,
            where: *tm,
            key: red,
            title: Red,
            band: { name: TM_B3, common_name: red, center_wavelength: 0.66, full_width_half_max: 0.06 },
          }
        - {
            match: SR_B4,
            where: *tm,
            key: nir08,
            title: Near infrared,
            band: { name: TM_B4, common_name: nir08, center_wavelength: 0.83, full_width_half_max: 0.14 },
          }
        - {
            match: SR_B5,
            where: *tm,
            key: swir16,
            title: Short-wave infrared at 1.6 µm,
            band: { name: TM_B5, common_name: swir16, center_wavelength: 1.65, full_width_half_max: 0.2 },
          }
        - {
            match: SR_B7,
            where: *tm,
            key: swir22,
            title: Short-wave infrared at 2.2 µm,
            band: { name: TM_B7, common_name: swir22, center_wavelength: 2.22, full_width_half_max: 0.27 },
          }
        - {
            match: ST_B6,
            where: *tm,
            key: lwir,
            band: { name: TM_B6, common_name: lwir, center_wavelength: 11.45, full_width_half_max: 2.1 },
            fields: { gsd: 120 },
          }

        # What the temperature was worked out from
        - { match: [ST_ATRAN, ST_CDIST, 'ST_*RAD', 'ST_EM*', ST_QA, SR_ATMOS_OPACITY], band: { nodata: -9999 } }
        - { match: ST_*RAD, band: { scale: 0.001, unit: watt/steradian/square_meter/micrometer } }
        - { match: ST_EM*, roles: [data, emissivity], band: { scale: 0.0001 } }
        - { match: ST_ATRAN, key: atran, title: Transmittance of the atmosphere, band: { scale: 0.0001 } }
        - { match: ST_CDIST, key: cdist, title: Distance to the nearest cloud, band: { scale: 0.01, unit: kilometer } }
        - { match: ST_DRAD, key: drad, title: Radiance from the atmosphere down }
        - { match: ST_URAD, key: urad, title: Radiance from the atmosphere up }
        - { match: ST_TRAD, key: trad, title: Radiance at the thermal sensor }
        - { match: ST_EMIS, key: emis, title: Emissivity }
        - { match: ST_EMSD, key: emsd, title: Standard deviation of the emissivity }
        - { match: ST_QA, key: qa, title: Uncertainty of the temperature, band: { scale: 0.01, unit: kelvin } }
        - { match: SR_ATMOS_OPACITY, key: atmos_opacity, title: Opacity of the atmosphere, band: { scale: 0.001 } }

        # Quality flags
        - { match: ['QA_*', SR_QA_AEROSOL, SR_CLOUD_QA], band: { unit: bit index } }
        - match: QA_PIXEL
          key: qa_pixel
          title: Cloud, shadow, snow and water flags
          roles: [cloud, cloud-shadow, snow-ice, water-mask]
          band: { nodata: 1 }
          bitfields:
            - &fill { offset: 0, name: fill, description: Outside the scene, classes: { 0: not_fill, 1: fill } }
            - &dilated_cloud {
                offset: 1,
                name: dilated_cloud,
                description: Within the buffer round a cloud,
                classes: { 0: not_dilated, 1: dilated },
              }
            - &cloud { offset: 3, name: cloud, description: Cloud is likely, classes: { 0: not_cloud, 1: cloud } }
            - &cloud_shadow {
                offset: 4,
                name: cloud_shadow,
                description: Shadow is likely,
                classes: { 0: not_shadow, 1: shadow },
              }
            - &snow { offset: 5, name: snow, description: Snow or ice is likely, classes: { 0: not_snow, 1: snow } }
            - &clear {
                offset: 6,
                name: clear,
                description: Neither cloud nor its buffer,
                classes: { 0: not_clear, 1: clear },
              }
            - &water { offset: 7, name: water, description: Open water, classes: { 0: not_water, 1: water } }
            - &cloud_confidence {
                offset: 8,
                length: 2,
                name: cloud_confidence,
                description: How sure the cloud test is,
                classes: { 0: not_set, 1: low, 2: medium, 3: high },
              }
            - &cloud_shadow_confidence {
                offset: 10,
                length: 2,
                name: cloud_shadow_confidence,
                description: How sure the shadow test is,
                classes: { 0: not_set, 1: low, 2: reserved, 3: high },
              }
            - &snow_confidence {
                offset: 12,
                length: 2,
                name: snow_confidence,
                description: How sure the snow test is,
                classes: { 0: not_set, 1: low, 2: reserved, 3: high },
              }
        - match: QA_PIXEL
          where: *oli
          bitfields:
            - *fill
            - *dilated_cloud
            - { offset: 2, name: cirrus, description: Cirrus is likely, classes: { 0: not_cirrus, 1: cirrus } }
            - *cloud
            - *cloud_shadow
            - *snow
            - *clear
            - *water
            - *cloud_confidence
            - *cloud_shadow_confidence
            - *snow_confidence
            - {
                offset: 14,
                length: 2,
                name: cirrus_confidence,
                description: How sure the cirrus test is,
                classes: { 0: not_set, 1: low, 2: reserved, 3: high },
              }
        - { match: QA_RADSAT, key: qa_radsat, title: Saturation flags, roles: [saturation] }
        - match: QA_RADSAT
          where: *oli
          bitfields:
            - { offset: 0, name: band1, classes: &saturation { 0: not_saturated, 1: saturated } }
            - { offset: 1, name: band2, classes: *saturation }
            - { offset: 2, name: band3, classes: *saturation }
            - { offset: 3, name: band4, classes: *saturation }
            - { offset: 4, name: band5, classes: *saturation }
            - { offset: 5, name: band6, classes: *saturation }
            - { offset: 6, name: band7, classes: *saturation }
            - { offset: 8, name: band9, classes: *saturation }
            - { offset: 11, name: occlusion, description: Hidden by terrain, classes: { 0: not_occluded, 1: occluded } }
        - match: QA_RADSAT
          where: *etm
          bitfields:
            - { offset: 0, name: band1, classes: *saturation }
            - { offset: 1, name: band2, classes: *saturation }
            - { offset: 2, name: band3, classes: *saturation }
            - { offset: 3, name: band4, classes: *saturation }
            - { offset: 4, name: band5, classes: *saturation }
            - { offset: 5, name: band6L, classes: *saturation }
            - { offset: 6, name: band7, classes: *saturation }
            - { offset: 8, name: band6H, classes: *saturation }
            - &dropped {
                offset: 9,
                name: dropped,
                description: Lost in transmission,
                classes: { 0: not_dropped, 1: dropped },
              }
        - match: QA_RADSAT
          where: *tm
          bitfields:
            - { offset: 0, name: band1, classes: *saturation }
            - { offset: 1, name: band2, classes: *saturation }
            - { offset: 2, name: band3, classes: *saturation }
            - { offset: 3, name: band4, classes: *saturation }
            - { offset: 4, name: band5, classes: *saturation }
            - { offset: 5, name: band6, classes: *saturation }
            - { offset: 6, name: band7, classes: *saturation }
            - *dropped
        - match: SR_QA_AEROSOL
          key: qa_aerosol
          title: Aerosol flags
          roles: [data-mask, water-mask]
          band: { nodata: 1 }
          bitfields:
            - *fill
            - {
                offset: 1,
                name: retrieval,
                description: The aerosol was measured here,
                classes: { 0: not_valid, 1: valid },
              }
            - { offset: 2, name: water, description: Open water, classes: { 0: not_water, 1: water } }
            - {
                offset: 5,
                name: interpolated,
                description: The aerosol is taken from neighbours,
                classes: { 0: not_interpolated, 1: interpolated },
              }
            - {
                offset: 6,
                length: 2,
                name: level,
                description: How much aerosol,
                classes: { 0: climatology, 1: low, 2: medium, 3: high },
              }
        - match: SR_CLOUD_QA
          key: cloud_qa
          title: Flags of the atmospheric correction
          roles: [cloud, cloud-shadow, snow-ice, water-mask]
          bitfields:
            - { offset: 0, name: ddv, description: Dark dense vegetation, classes: { 0: not_ddv, 1: ddv } }
            - { offset: 1, name: cloud, description: Cloud, classes: { 0: not_cloud, 1: cloud } }
            - { offset: 2, name: cloud_shadow, description: Shadow of a cloud, classes: { 0: not_shadow, 1: shadow } }
            - {
                offset: 3,
                name: cloud_adjacent,
                description: Next to a cloud,
                classes: { 0: not_adjacent, 1: adjacent },
              }
            - { offset: 4, name: snow, description: Snow, classes: { 0: not_snow, 1: snow } }
            - { offset: 5, name: water, description: Open water, classes: { 0: not_water, 1: water } }

        - { match: MTL.xml, key: mtl.xml, title: Metadata as XML }
        - { match: MTL.json, key: mtl.json, title: Metadata as JSON }
        - { match: MTL.txt, key: mtl.txt, title: Metadata as text }
        - { match: ANG.txt, key: ang, title: Coefficients of the sun and view angles }
        - { match: thumb_small, key: thumbnail, title: Thumbnail, roles: [thumbnail], open: false }
        - { match: thumb_large, key: reduced_resolution_browse, title: Browse picture, roles: [overview], open: false }
        - { match: '*stac.json', skip: true }

        - { match: [blue, green, red, nir08, swir16, swir22, qa_pixel, 'mtl.*'], required: true }
        - { match: coastal, where: *oli, required: true }
        - { match: 'lwir*', where: { level: L2SP }, required: true }
