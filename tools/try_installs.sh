#!/bin/sh
# Installs the working tree into empty folders, as a tarball and from git, and uses each install.
# It needs the npm registry, so it is not one of the tests.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_loglevel=error npm_config_audit=false npm_config_fund=false
export npm_config_prefer_offline=true

# Each example begins with its file's name, or with a command that ends in that name.
try_library_examples() {
  echo "Running the library's examples"
  awk '/^```ts$/ { getline; file = $NF; if ($2 == "deno") print substr($0, 4) >"commands" }
    /^```$/ { file = "" }
    file { print >file }' node_modules/blurbench/docs/library.md
  test "$(wc -l <commands)" -eq 4
  env -u XDG_RUNTIME_DIR -u DENO_WEBGPU_BACKEND NO_COLOR=1 PATH="$PWD/node_modules/.bin:$PATH" \
    sh -ec 'deno check report.ts; . ./commands' </dev/null >said 2>&1 || { cat said; exit 1; }
  grep -q 'halved σ4 ([0-9.]* dB) *|' said
  if grep -E 'XDG_RUNTIME_DIR|libEGL' said; then exit 1; fi
  grep -q 'id="viewer"' report.html
}

mkdir "$scratch/source"
cd "$root"
git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$scratch/source"
cd "$scratch/source"
git init -q
git add -A
git -c user.name=test -c user.email=test@example.invalid commit -qm copy
npm pack --pack-destination "$scratch" >/dev/null

for package in "$scratch"/blurbench-*.tgz "git+file://$scratch/source"; do
  echo "Installing $package"
  cd "$(mktemp -d "$scratch/user.XXXXXX")"
  npm install "$package"
  cat >mine.ts <<'END'
import { assertQuality, type BenchOptions, type Filter, planStages, type Results } from "blurbench";
const mine: Filter = {
  id: "mine",
  family: "custom",
  summary: "A copy.",
  plan: (request) => planStages(request, [{ label: "copy", taps: [{ dx: 0, dy: 0, weight: 1 }] }]),
};
export default mine;
// @ts-expect-error: the package has types, so this is a mistake.
export const wrong: Filter = { id: 1 };
// @ts-expect-error: no border has this name.
export const options: BenchOptions = { border: "none" };
// @ts-expect-error: a case may have no PSNR.
export const psnrOf = (results: Results): number => results.quality[0].psnr;
if (import.meta.main) await assertQuality(mine, { sigma: 1, minPsnr: 20 });
END
  npx --no -- deno run --check --allow-all mine.ts
  npx --no -- blurbench run --plugin mine.ts --filters mine,cascade,spread-rectangle,sparse-disc \
    --images astronaut,node_modules/blurbench/docs/pictures/report.png --sigma 4 --size 320x180 >/dev/null
  grep -q 'id="viewer"' blurbench-out/index.html
  npx --no -- blurbench fit --sigma 2 --passes 2 --taps 4 --iterations 1 --out fit.json >/dev/null
  # The package carries its own GLSL compiler, with the licences, and nothing else of Babylon.js.
  test -z "$(find node_modules -name @babylonjs)"
  for terms in license.md NOTICE.md THIRD_PARTY.txt; do
    test -s "node_modules/blurbench/dist/host/importer/compiler/$terms"
  done
  DENO_DIR="$PWD/deno-cache" npx --no -- blurbench apply chelsea glsl.png --filter separable \
    --plugin node_modules/blurbench/examples/separable.json --set radius=1 >/dev/null
  test -s glsl.png
  test ! -e deno-cache/npm || test -z "$(find deno-cache/npm -name @babylonjs)"
  echo "It translates GLSL, and takes $(du -sm node_modules | cut -f1) MiB."
  test -f node_modules/blurbench/action.yml
  test -f node_modules/blurbench/ci/setup.sh
  code=0
  npx --no -- blurbench run --sigma -1 2>/dev/null || code=$?
  test "$code" = 2
  case $package in *.tgz) try_library_examples ;; esac
done
echo "Running a GLSL pipeline in a browser"
npx --no -- blurbench run --browser --plugin node_modules/blurbench/examples/separable.json \
  --filters separable --images chelsea --sigma 2 --size 64x48 --no-artefacts >/dev/null
grep -q '"browser"' blurbench-out/results.json
echo "Both installs work."
