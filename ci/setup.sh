# shellcheck shell=sh
# Functions that install what blurbench needs, where it is missing. Source this file.

DENO_VERSION=2.9.6

# Whether a Deno at least as new as the pinned one is on the path.
has_deno() {
  found=$(deno --version 2>/dev/null | sed -n '1s/^deno \([0-9.]*\).*/\1/p')
  oldest=$(printf '%s\n' "$DENO_VERSION" "$found" | sort -t. -k1,1n -k2,2n -k3,3n | head -n 1)
  [ "$oldest" = "$DENO_VERSION" ]
}

# ensure_deno FOLDER puts Deno on the path, installing it into FOLDER if need be.
ensure_deno() {
  has_deno && return
  PATH="$1/node_modules/deno:$PATH"
  has_deno && return
  if ! command -v npm >/dev/null; then
    echo "blurbench needs Deno $DENO_VERSION or newer, or npm to install it with." >&2
    exit 2
  fi
  echo "Installing Deno $DENO_VERSION from npm into $1" >&2
  mkdir -p "$1"
  npm install --prefix "$1" --no-save --ignore-scripts --loglevel error "deno@$DENO_VERSION" >&2
  # The package's launcher puts the binary in place on its first run.
  "$1/node_modules/.bin/deno" --version >/dev/null
  hash -r
}

# install_packages NAME... installs Debian packages, or prints the command and fails.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "Install your system's equivalent of these Debian packages: $*" >&2
    return 1
  elif [ "$(id -u)" = 0 ]; then
    as_root=
  elif sudo -n true 2>/dev/null; then
    as_root=sudo
  else
    echo "Run this, then try again: sudo apt-get install $*" >&2
    return 1
  fi
  echo "Installing $* with apt-get" >&2
  $as_root apt-get update -qq >&2 &&
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# Installs lavapipe if Linux has no Vulkan adapter. Without one, commands that need none still run.
ensure_adapter() {
  [ "$(uname)" = Linux ] || return 0
  # Without it, Mesa prints harmless lines that begin with "error:".
  export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}"
  # Mesa's OpenGL, which comes with any browser, also gives an adapter, but one that lacks features.
  DENO_WEBGPU_BACKEND="${DENO_WEBGPU_BACKEND:-vulkan}" deno eval --no-config \
    'Deno.exit(await navigator.gpu.requestAdapter() ? 0 : 1)' 2>/dev/null && return
  echo "There is no WebGPU adapter on Vulkan. lavapipe is one that runs on the CPU." >&2
  install_packages mesa-vulkan-drivers libvulkan1 || true
}

# ensure_command COMMAND PACKAGE installs PACKAGE if COMMAND is not on the path.
ensure_command() {
  command -v "$1" >/dev/null || install_packages "$2"
}
