appId: chat.waggle.desktop
productName: Waggle
directories:
  output: release
extraMetadata:
  main: dist/electron-main.js
files:
  - dist/**
  - "!dist/types"
  # Electron brings its own Node.
  - "!node_modules/node{,-*-x64,-*-arm64}/**"
asarUnpack:
  - node_modules/sodium-native/**
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
linux:
  category: Network
  target: AppImage
mac:
  category: public.app-category.social-networking
  target: dmg
win:
  target: nsis
