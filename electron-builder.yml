appId: app.fettle.desktop
productName: Fettle
copyright: Copyright © the Fettle authors
artifactName: fettle-${version}-${os}-${arch}.${ext}
directories:
  buildResources: packaging
extraMetadata:
  main: out/main/src-main/electron/main.js
files:
  - bin/**
  - examples/**
  - migrations/**
  - out/kernels.wasm
  - out/{main,preload,renderer}/**
  - LICENSE
  - THIRD-PARTY-NOTICES.md
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/replicad-opencascadejs/dist/replicad_multi.*'
# The engine's process and threads are started by path, and the LGPL library must stay replaceable.
asar: false
# better-sqlite3 ships Node-API binaries for every system, which Electron loads as they are.
npmRebuild: false
fileAssociations:
  - ext: fettle
    name: Fettle project
    description: Fettle project
    mimeType: application/x-fettle
    role: Editor
win:
  target: nsis
nsis:
  oneClick: false
  # NSIS registers a file type only for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.graphics-design
  # Ad hoc. Packing breaks Electron's own signature, and macOS calls an app with a broken one damaged.
  identity: '-'
  # It serves notarization only, and would refuse to load libraries that are signed by no team.
  hardenedRuntime: false
linux:
  target: [AppImage, deb]
  category: Science;Engineering
  maintainer: The Fettle authors
  # Leaves the name `fettle` to the command line.
  executableName: fettle-app
