name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 26
          cache: npm
      - run: npm ci

      # Without the binary the suite would fall back to a browser, and pass.
      - name: Fetch Electron
        run: |
          npx install-electron
          node -e "import('./src-main/electron/binary.ts').then((m) => process.exit(m.electronBinary() ? 0 : 1))"

      - name: Playwright in Electron, on a virtual display
        if: runner.os == 'Linux'
        # Ubuntu denies an unpackaged program the namespaces of Chromium's sandbox.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' npm run test:e2e
      - name: Playwright in Electron
        if: runner.os != 'Linux'
        run: npm run test:e2e
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results

      - name: Build the installers, without a certificate
        run: npm run installers -- --config.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false
          # Else a pull request's build skips the ad-hoc signature too. There is no certificate to leak.
          CSC_FOR_PULL_REQUEST: true
      - name: Check the ad-hoc signature
        if: runner.os == 'macOS'
        run: codesign --verify --deep --strict dist/mac*/Fettle.app
      - uses: actions/upload-artifact@v4
        with:
          name: fettle-${{ runner.os }}
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.AppImage
            dist/*.deb
          if-no-files-found: error
