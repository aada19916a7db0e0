#!/usr/bin/env bash
# Builds archives of the tool that need no .NET on the user's machine: scripts/build-archives.sh FOLDER [PLATFORM...]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
[ $# -ge 1 ] || { echo "Usage: $0 FOLDER [linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64]" >&2; exit 2; }
mkdir -p "$1"
out=$(cd "$1" && pwd)
shift
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export DOTNET_NOLOGO=1
version=$(dotnet msbuild "$root/src/GridNash.Cli" -getProperty:Version)

for platform in "$@"; do
  name="gridnash-$version-$platform"
  folder="$work/$name"

  # Not one file and not trimmed: CSparse must stay replaceable under its licence, and JSON and Orleans use reflection.
  dotnet publish "$root/src/GridNash.Cli" --runtime "$platform" --self-contained --output "$folder" --artifacts-path "$work/build" \
    --verbosity quiet -p:RunAnalyzers=false -p:EnforceCodeStyleInBuild=false -p:DebugType=none -p:PublishDocumentationFile=false \
    -p:PublishReadyToRun="${GRIDNASH_PRECOMPILE:-true}"
  [ -d "$folder/runtimes/$platform" ] || { echo "There is no HiGHS for $platform." >&2; exit 2; }
  find "$folder/runtimes" -mindepth 1 -maxdepth 1 ! -name "$platform" -exec rm -r {} +
  rm -f "$folder"/GridNash*.xml
  cp -r "$root/README.md" "$root/LICENSE" "$root/THIRD-PARTY-NOTICES.md" "$root/licenses" "$root/docs" "$root/examples" "$folder"

  # The runtime's own notices travel with it.
  runtime=$(dotnet nuget locals global-packages --list | sed 's/^global-packages: //')/microsoft.netcore.app.runtime.$platform
  runtime=$runtime/$(sed -n 's/.*"version": "\(.*\)".*/\1/p' "$folder/GridNash.Cli.runtimeconfig.json" | head -1)
  cp "$runtime/LICENSE.TXT" "$folder/licenses/dotnet.txt"
  cp "$runtime/THIRD-PARTY-NOTICES.TXT" "$folder/licenses/dotnet-third-party.txt"

  if [[ $platform == win-* ]]; then
    mv "$folder/GridNash.Cli.exe" "$folder/gridnash.exe"
    (cd "$work" && python3 -m zipfile -c "$name.zip" "$name")
    archive=$name.zip
  else
    mv "$folder/GridNash.Cli" "$folder/gridnash"
    tar -czf "$work/$name.tar.gz" -C "$work" "$name"
    archive=$name.tar.gz
  fi
  mv "$work/$archive" "$out/$archive"
  rm -r "$folder"
  echo "$out/$archive"
done
