# Sourced by the run scripts: installs what is missing, and builds. Leaves $root set.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

# Debian's and Ubuntu's names.
build_packages=(gcc libc6-dev make cmake libopenblas-dev libsuitesparse-dev libmetis-dev libyaml-dev
  zlib1g-dev libhdf5-dev)
test_packages=(libcmocka-dev g++ gfortran git pkg-config dpkg-dev file libopenmpi-dev openmpi-bin)

# need PACKAGE...
need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. If the build fails, install your system's packages for:" >&2
    echo "  $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || {
      echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
      return 1
    }
    as_root=(sudo)
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq || echo "Could not refresh the package lists; trying those at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# build PRESET [CMAKE_OPTION]...: quiet unless it fails.
build() {
  local preset=$1 log
  shift
  echo "Building ($preset) ..." >&2
  log=$(cd "$root" && cmake --preset "$preset" "$@" 2>&1 &&
    cmake --build --preset "$preset" --parallel "$jobs" 2>&1) || {
    echo "$log" | tail -n 60 >&2
    return 1
  }
}
