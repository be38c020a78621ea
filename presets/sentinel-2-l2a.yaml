# Checked against the metadata and published Items of two products, and one real band. No whole delivery was at hand.
version: 1
id: sentinel-2-l2a
title: Sentinel-2 Level-2A
recognise: ['S2[A-D]_MSIL2A_\d{8}T\d{6}_N\d{4}_R\d{3}_T\d\d[A-Z]{3}_\d{8}T\d{6}[^/]*/(MTD_MSIL2A\.xml$|GRANULE/)']
collections:
  - id: sentinel-2-l2a
    title: Sentinel-2 Level-2A
    description: Surface reflectance from the Sentinel-2 satellites, in tiles of about 110 km, with a scene classification.
    license: other
    license_url: &licence https://sentinel.esa.int/documents/247904/690755/Sentinel_Data_Legal_Notice
    keywords: [Sentinel, Copernicus, ESA, Satellite, Global, Imagery, Reflectance]
    providers: &providers
      - { name: ESA, roles: [producer, processor, licensor], url: 'https://earth.esa.int/web/guest/home' }
    item:
      pattern:
        - '{mission}_MSIL2A_{sensed}_N{baseline}_R{orbit}_T{tile}_{made}*/GRANULE/L2A_T{tile}_A*_{strip}/IMG_DATA/R*/T{tile}_*_{asset}_{metres}m.*'
        - '{mission}_MSIL2A_{sensed}_N{baseline}_R{orbit}_T{tile}_{made}*/GRANULE/L2A_T{tile}_A*_{strip}/QI_DATA/T{tile}_*_{asset}.*'
        - '{mission}_MSIL2A_{sensed}_N{baseline}_R{orbit}_T{tile}_{made}*/GRANULE/L2A_T{tile}_A*_{strip}/{asset}.xml'
        - '{mission}_MSIL2A_{sensed}_N{baseline}_R{orbit}_T{tile}_{made}*/{other}/{asset}.*'
        - '{mission}_MSIL2A_{sensed}_N{baseline}_R{orbit}_T{tile}_{made}*/{asset}.*'
      parts:
        mission: S2[A-D]
        sensed: \d{8}T\d{6}
        baseline: \d{4}
        orbit: \d{3}
        tile: \d\d[A-Z]{3}
        made: \d{8}T\d{6}
        strip: \d{8}T\d{6}
        metres: \d\d
        other: .+
      group: [mission, sensed, baseline, orbit, tile, made]
      takes: matching
      id: '{mission}_T{tile}_${{ name.strip ?? name.sensed }}_L2A'
      # The sharpest bands, since a coarser one has its own, blunter edge.
      footprint_asset: [red, green, blue, nir]
      values:
        product: $file("product_metadata").`Level-2A_User_Product`
        info: $product.General_Info.Product_Info
        scaling: $product.General_Info.Product_Image_Characteristics
        granule: $file("granule_metadata").`Level-2A_Tile_ID`
        angles: $granule.Geometric_Info.Tile_Angles
        views: $angles.Mean_Viewing_Incidence_Angle_List.Mean_Viewing_Incidence_Angle
        quality: $granule.Quality_Indicators_Info.Image_Content_QI ?? $product.Quality_Indicators_Info.Image_Content_QI
        # From baseline 04.00 on, 1000 is added to every reflectance.
        offset: >-
          ($scaling.BOA_ADD_OFFSET_VALUES_LIST.BOA_ADD_OFFSET[0] ?? (name.baseline >= 400 ? -1000 : 0))
          / ($scaling.QUANTIFICATION_VALUES_LIST.BOA_QUANTIFICATION_VALUE ?? 10000)
      geometry: $positions($product.Geometric_Info.Product_Footprint.Product_Footprint.Global_Footprint.EXT_POS_LIST[0], "yx")
      centroid: true
      properties:
        constellation: sentinel-2
        instruments: [msi]
        providers: *providers
      computed:
        datetime: '$contains($info.PRODUCT_START_TIME, ":") ? $info.PRODUCT_START_TIME : name.sensed'
        platform: sentinel-${{ $lowercase($substring(name.mission, 1)) }}
        eo:cloud_cover: $quality.CLOUDY_PIXEL_PERCENTAGE ?? $product.Quality_Indicators_Info.Cloud_Coverage_Assessment
        eo:snow_cover: $quality.SNOW_ICE_PERCENTAGE
        grid:code: MGRS-${{ name.tile }}
        mgrs:utm_zone: $number($substring(name.tile, 0, 2))
        mgrs:latitude_band: $substring(name.tile, 2, 1)
        mgrs:grid_square: $substring(name.tile, 3)
        proj:code: $granule.Geometric_Info.Tile_Geocoding.HORIZONTAL_CS_CODE ?? null
        sat:orbit_state: $lowercase($info.Datatake.SENSING_ORBIT_DIRECTION)
        sat:relative_orbit: $number(name.orbit)
        view:sun_azimuth: $angles.Mean_Sun_Angle.AZIMUTH_ANGLE
        view:sun_elevation: 90 - $angles.Mean_Sun_Angle.ZENITH_ANGLE
        # A band that misses the tile has the angle NaN.
        view:azimuth: $average($views.AZIMUTH_ANGLE[$ != "NaN"])
        view:incidence_angle: $average($views.ZENITH_ANGLE[$ != "NaN"])
        s2:product_uri: $info.PRODUCT_URI
        s2:product_type: $info.PRODUCT_TYPE
        s2:processing_baseline: $info.PROCESSING_BASELINE
        s2:generation_time: $info.GENERATION_TIME
        s2:datatake_id: $info.Datatake.`@datatakeIdentifier`
        s2:datatake_type: $info.Datatake.DATATAKE_TYPE
        s2:datastrip_id: $granule.General_Info.DATASTRIP_ID
        s2:tile_id: $granule.General_Info.TILE_ID
        s2:reflectance_conversion_factor: $number($scaling.Reflectance_Conversion.U)
        s2:saturated_defective_pixel_percentage: $number($quality.SATURATED_DEFECTIVE_PIXEL_PERCENTAGE)
        s2:dark_features_percentage: $number($quality.DARK_FEATURES_PERCENTAGE ?? $quality.CAST_SHADOW_PERCENTAGE)
        s2:cloud_shadow_percentage: $number($quality.CLOUD_SHADOW_PERCENTAGE)
        s2:vegetation_percentage: $number($quality.VEGETATION_PERCENTAGE)
        s2:not_vegetated_percentage: $number($quality.NOT_VEGETATED_PERCENTAGE)
        s2:water_percentage: $number($quality.WATER_PERCENTAGE)
        s2:unclassified_percentage: $number($quality.UNCLASSIFIED_PERCENTAGE)
        s2:medium_proba_clouds_percentage: $number($quality.MEDIUM_PROBA_CLOUDS_PERCENTAGE)
        s2:high_proba_clouds_percentage: $number($quality.HIGH_PROBA_CLOUDS_PERCENTAGE)
        s2:thin_cirrus_percentage: $number($quality.THIN_CIRRUS_PERCENTAGE)
        s2:snow_ice_percentage: $number($quality.SNOW_ICE_PERCENTAGE)
        s2:nodata_pixel_percentage: $number($quality.NODATA_PIXEL_PERCENTAGE)
        s2:degraded_msi_data_percentage: $number($quality.DEGRADED_MSI_DATA_PERCENTAGE)
      extensions: ['https://stac-extensions.github.io/sentinel-2/v1.0.0/schema.json']
      links: [{ rel: license, href: *licence }]
      assets:
        # Masks, reports and schemas are left out. A rule of your own with skip: false brings one back.
        - skip: true
        - { where: { metres: '*' }, skip: false, band: { nodata: 0 } }
        - { where: { metres: 10 }, fields: { gsd: 10 }, band: { spatial_resolution: 10 } }
        - { where: { metres: 20 }, fields: { gsd: 20 }, band: { spatial_resolution: 20 } }
        - { where: { metres: 60 }, fields: { gsd: 60 }, band: { spatial_resolution: 60 } }
        - {
            match: 'B*',
            where: { metres: '*' },
            roles: [data, reflectance],
            band: { scale: 0.0001, offset: '${{ $offset }}' },
          }
        - {
            match: B01,
            key: coastal,
            title: Coastal aerosol,
            band: { name: B01, common_name: coastal, center_wavelength: 0.443, full_width_half_max: 0.027 },
          }
        - {
            match: B02,
            key: blue,
            title: Blue,
            band: &blue { name: B02, common_name: blue, center_wavelength: 0.49, full_width_half_max: 0.098 },
          }
        - {
            match: B03,
            key: green,
            title: Green,
            band: &green { name: B03, common_name: green, center_wavelength: 0.56, full_width_half_max: 0.045 },
          }
        - {
            match: B04,
            key: red,
            title: Red,
            band: &red { name: B04, common_name: red, center_wavelength: 0.665, full_width_half_max: 0.038 },
          }
        - {
            match: B05,
            key: rededge1,
            title: Red edge 1,
            band: { name: B05, common_name: rededge, center_wavelength: 0.704, full_width_half_max: 0.019 },
          }
        - {
            match: B06,
            key: rededge2,
            title: Red edge 2,
            band: { name: B06, common_name: rededge, center_wavelength: 0.74, full_width_half_max: 0.018 },
          }
        - {
            match: B07,
            key: rededge3,
            title: Red edge 3,
            band: { name: B07, common_name: rededge, center_wavelength: 0.783, full_width_half_max: 0.028 },
          }
        - {
            match: B08,
            key: nir,
            title: Near infrared,
            band: { name: B08, common_name: nir, center_wavelength: 0.842, full_width_half_max: 0.145 },
          }
        - {
            match: B8A,
            key: nir08,
            title: Narrow near infrared,
            band: { name: B8A, common_name: nir08, center_wavelength: 0.865, full_width_half_max: 0.033 },
          }
        - {
            match: B09,
            key: nir09,
            title: Water vapour absorption,
            band: { name: B09, common_name: nir09, center_wavelength: 0.945, full_width_half_max: 0.026 },
          }
        - {
            match: B11,
            key: swir16,
            title: Short-wave infrared at 1.6 µm,
            band: { name: B11, common_name: swir16, center_wavelength: 1.61, full_width_half_max: 0.143 },
          }
        - {
            match: B12,
            key: swir22,
            title: Short-wave infrared at 2.2 µm,
            band: { name: B12, common_name: swir22, center_wavelength: 2.19, full_width_half_max: 0.242 },
          }
        - { match: TCI, key: visual, title: True colour, roles: [visual], bands: [*red, *green, *blue] }
        - { match: AOT, key: aot, title: Optical thickness of the aerosol, band: { scale: 0.001, offset: 0 } }
        - { match: WVP, key: wvp, title: Water vapour in the column, band: { scale: 0.001, offset: 0, unit: cm } }
        - match: SCL
          key: scl
          title: Scene classes
          band:
            classes:
              0: no_data
              1: saturated_or_defective
              2: dark_area_pixels
              3: cloud_shadows
              4: vegetation
              5: not_vegetated
              6: water
              7: unclassified
              8: cloud_medium_probability
              9: cloud_high_probability
              10: thin_cirrus
              11: snow

        # A layer at another size than its own has that size in its key. A resampled band has no gsd.
        - { match: [B02, B03, B04, B08], where: { metres: [20, 60] }, key: '{key}_{metres}m', fields: { gsd: null } }
        - {
            match: [B05, B06, B07, B8A, B11, B12],
            where: { metres: [10, 60] },
            key: '{key}_{metres}m',
            fields: { gsd: null },
          }
        - { match: [B01, B09], where: { metres: [10, 20] }, key: '{key}_{metres}m', fields: { gsd: null } }
        - { match: TCI, where: { metres: [20, 60] }, key: '{key}_{metres}m' }
        - { match: [AOT, WVP, SCL], where: { metres: [10, 60] }, key: '{key}_{metres}m' }

        - {
            match: PVI,
            skip: false,
            key: preview,
            title: Small true-colour picture,
            roles: [overview],
            fields: { gsd: 320 },
          }
        - { match: MTD_MSIL2A.xml, skip: false, key: product_metadata, title: Metadata of the product }
        - { match: MTD_TL.xml, skip: false, key: granule_metadata, title: Metadata of the tile }
        - { match: MTD_DS.xml, skip: false, key: datastrip_metadata, title: Metadata of the strip }
        - { match: INSPIRE.xml, skip: false, key: inspire_metadata, title: INSPIRE record }
        - {
            match: manifest.safe,
            skip: false,
            key: safe_manifest,
            title: List of the files,
            type: application/xml,
            roles: [metadata],
          }
        - { match: '*-ql.jpg', skip: false, key: thumbnail, title: Thumbnail }

        - match: [blue, green, red, nir, rededge1, rededge2, rededge3, nir08, swir16, swir22, coastal, nir09, scl]
          required: true
        - { match: [product_metadata, granule_metadata], required: true }
