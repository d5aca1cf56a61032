appId: chat.waggle.desktop
productName: Waggle
icon: electron/icons/icon.png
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
protocols:
  name: Waggle link
  schemes: [waggle]
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
linux:
  category: Network
  executableName: waggle-desktop
  maintainer: Waggle
  target: [AppImage, deb]
mac:
  category: public.app-category.social-networking
  target: dmg
  extendInfo:
    NSMicrophoneUsageDescription: For voice notes and calls.
    NSCameraUsageDescription: For video calls.
    NSLocalNetworkUsageDescription: To find people on this network.
win:
  target: nsis
