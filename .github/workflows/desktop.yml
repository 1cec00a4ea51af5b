name: Desktop app

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: release/linux-unpacked/p3d-player
            display: xvfb-run -a
          - os: macos-latest
            app: release/mac-arm64/p3d-player.app/Contents/MacOS/p3d-player
          - os: windows-latest
            app: release/win-unpacked/p3d-player.exe
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      # Electron's installer and its packager need Node 22.
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npx install-electron
      - name: Let Chromium use its sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - name: Play a show in Electron, and in the packaged app
        run: ${{ matrix.display }} npx vitest run tests/e2e/playing/electron.test.ts
        env:
          P3D_PACKAGED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: p3d-player-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.tar.gz
            release/*.dmg
            release/*.exe
