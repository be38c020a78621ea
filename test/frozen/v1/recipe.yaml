# Frozen with the catalog and build state beside it. Never edit these: every later release must open them as they are.
version: 1
id: frozen
title: Version 1
args: [folder]
house_style: kept
collections:
  - id: scenes
    license: other
    license_url: https://example.org/terms
    keywords: [frozen]
    providers: [{ name: Stacsmith, roles: [producer, host] }]
    asset_storage:
      - uri: ./${{ args.folder }}
        chunks: { options: { extensions: [.tif], chunk_length: 10 }, splits: [{ depth: 0 }] }
    item:
      pattern: '{platform}_{datetime}_{asset}.*'
      properties: { gsd: 30 }
      file_size: true
    footprint: { shape: outline, max_error: 30m, precision: 5 }
    overrides: { kite_20240202: { fit: manual, precision: 2 } }
    tasks: [{ name: validate, options: { offline: true } }]
export: { uri: ./catalog, layout: '${year}/${month}' }
