# Checked against no real delivery. It follows the names and the Items of the public NAIP archives.
version: 1
id: naip
title: NAIP aerial imagery
recognise: ['(^|/)([a-z]{2}_)?m_\d{7}_[ns][ew]_\d\d?_(\d{1,3}|h)_\d{8}(_\d{8})?\.(tif|jp2)$']
collections:
  - id: naip
    title: National Agriculture Imagery Program
    description: Aerial pictures of the United States in the growing season, in red, green, blue and near infrared.
    license: other
    license_url: https://www.fsa.usda.gov/help/policies-and-links/
    keywords: [NAIP, Aerial, Imagery, USDA, Agriculture, United States]
    providers: &providers
      - { name: USDA Farm Service Agency, roles: [producer, licensor], url: 'https://www.fsa.usda.gov/' }
    fields: { sci:doi: 10.5066/F7QN651G }
    item:
      pattern: '{before}m_{quad}_{quarter}_{zone}_{size}_{flown}{after}.*'
      parts:
        before: ([a-z]{2}_)?
        quad: \d{7}
        quarter: '[ns][ew]'
        zone: \d\d?
        size: \d{1,3}|h
        flown: \d{8}
        after: (_\d{8})?(\.\w+)?
      group: [quad, quarter, zone, size, flown]
      takes: matching
      values:
        # A copy in degrees has no size in metres.
        metres: 'grid.resolution >= 0.1 ? $round(grid.resolution, 1)'
        # From the name, or from folders like al/2021/.
        state: $lowercase($match(path, /(^|\/)([a-z]{2})(_m_\d{7}|\/(19|20)\d\d\/)/i)[-1].groups[1])
      id: '${{ $state ? $state & "_" : "" }}m_{quad}_{quarter}_{zone}_{size}_{flown}${{ $substringBefore(name.after, ".") }}'
      centroid: true
      properties: { providers: *providers }
      computed:
        # The time of day is not known. 16:00 UTC is in the morning or at noon across the country.
        datetime: $add(name.flown, 16, "hours")
        naip:state: $state ?? null
        naip:year: $substring(name.flown, 0, 4)
        gsd: $metres ?? null
        grid:code: DOQQ-${{ name.quad & $uppercase(name.quarter) }}
      assets:
        - match: ['*.tif', '*.jp2']
          key: image
          title: Red, green, blue and near infrared
          band: { spatial_resolution: '${{ $metres ?? null }}' }
          bands:
            - { name: Red, common_name: red }
            - { name: Green, common_name: green }
            - { name: Blue, common_name: blue }
            - { name: NIR, common_name: nir }
        - { match: ['*.txt', '*.xml'], key: metadata, title: Metadata }
        - { match: ['*.jpg', '*.png'], key: thumbnail, title: Thumbnail, roles: [thumbnail] }
    # The fourth band is often tagged as alpha, and a tile has no collar.
    footprint: { shape: extent }
