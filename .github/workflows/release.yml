name: Installers

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, program: release/mac-arm64/Stacsmith.app/Contents/MacOS/Stacsmith }
          - { os: windows-latest, program: release/win-unpacked/Stacsmith.exe }
          - { os: ubuntu-latest, program: release/linux-unpacked/stacsmith, display: xvfb-run -a }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm ci --ignore-scripts
      - run: npm run package
        env: { CSC_IDENTITY_AUTO_DISCOVERY: 'false' }
      - name: Let Chromium's sandbox start
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Smoke test
        run: ${{ matrix.display }} npx playwright test e2e/electron.spec.ts
        env:
          STACSMITH_PACKAGED: ${{ github.workspace }}/${{ matrix.program }}
      - uses: actions/upload-artifact@v4
        with:
          name: stacsmith-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.dmg
            release/*.exe
            release/*.AppImage
