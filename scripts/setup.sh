# shellcheck shell=bash
# What the scripts share: the packages that they need, and the build. Sourcing it moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Debian's and Ubuntu's names.
# shellcheck disable=SC2034
{
  build_packages=(g++ cmake ninja-build pkg-config libcli11-dev libfmt-dev nlohmann-json3-dev libxxhash-dev
    libavformat-dev libavcodec-dev libswscale-dev libpng-dev zlib1g-dev libgstreamer-plugins-base1.0-dev)
  test_packages=(libgtest-dev libgmock-dev libbenchmark-dev ffmpeg libjpeg-turbo-progs curl python3-distributed
    chromium chromium-driver python3-selenium mpv python3-gi gir1.2-gst-plugins-base-1.0
    gstreamer1.0-plugins-base-apps gstreamer1.0-plugins-good)
  deb_packages=(dpkg-dev file)
}

# Homebrew's formulas for one of those packages. The rest come with Apple's tools or with another formula, or are only
# for tests that macOS leaves out.
formulas_for() {
  case $1 in
    g++) echo libomp ;;
    cmake | ffmpeg) echo "$1" ;;
    ninja-build) echo ninja ;;
    pkg-config) echo pkgconf ;;
    libcli11-dev) echo cli11 ;;
    libfmt-dev) echo fmt ;;
    nlohmann-json3-dev) echo nlohmann-json ;;
    libxxhash-dev) echo xxhash ;;
    libavformat-dev) echo ffmpeg ;;
    libpng-dev) echo libpng ;;
    libgtest-dev) echo googletest bash coreutils gnu-sed ;; # The tests' command lines are written for GNU's tools.
    libbenchmark-dev) echo google-benchmark ;;
    libjpeg-turbo-progs) echo jpeg-turbo ;;
  esac
}

llvm=${LLVM_VERSION:-16}
cores=$(getconf _NPROCESSORS_ONLN)
if command -v nproc >/dev/null; then cores=$(nproc); fi

is_macos() { [[ $OSTYPE == darwin* ]]; }

# Installs those of the named packages that are missing, saying so first. Without apt or Homebrew it can only list them.
need_packages() {
  if is_macos; then
    install_with_homebrew "$@"
  elif command -v apt-get >/dev/null; then
    install_with_apt "$@"
  else
    echo "This is not Debian or Ubuntu. If the next step fails, install your system's equivalents of: $*" >&2
  fi
}

# This keeps to what macOS's Bash 3.2 has.
install_with_homebrew() {
  local package formula missing=()
  for package; do
    for formula in $(formulas_for "$package"); do
      if [[ " ${missing[*]-} " == *" $formula "* ]]; then continue; fi
      brew list --versions "$formula" &>/dev/null || missing+=("$formula")
    done
  done
  ((${#missing[@]} > 0)) || return 0
  if ! command -v brew >/dev/null; then
    echo "Homebrew was not found. If the next step fails, install it and run: brew install ${missing[*]}" >&2
    return
  fi
  echo "Installing with Homebrew: ${missing[*]}" >&2
  brew install "${missing[@]}"
}

install_with_apt() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq || echo "The package lists could not be updated; trying those at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build PRESET TARGET [CMAKE_OPTION...]
build() {
  local preset=$1 target=$2
  shift 2
  cmake --preset "$preset" --log-level=WARNING "$@"
  cmake --build --preset "$preset" --target "$target" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}"
}

# build_with_clang PRESET TARGET [CMAKE_OPTION...]
build_with_clang() {
  need_packages "clang-$llvm" "libclang-rt-$llvm-dev" "libomp-$llvm-dev"
  build "$@" -DCMAKE_CXX_COMPILER="clang++-$llvm"
}

# build_wasm TARGET [CMAKE_OPTION...]
build_wasm() {
  need_packages cmake ninja-build libxxhash-dev wasi-libc "clang-$llvm" "lld-$llvm" "libc++-$llvm-dev-wasm32" \
    "libc++abi-$llvm-dev-wasm32" "libclang-rt-$llvm-dev-wasm32"
  build wasm "$@" -DCMAKE_CXX_COMPILER="clang++-$llvm"
}

need_node() {
  command -v npm >/dev/null || need_packages nodejs npm # Debian's would displace a Node from elsewhere.
}

# The packages that web/package-lock.json names.
need_node_modules() {
  need_node
  [[ web/node_modules/.package-lock.json -nt web/package-lock.json ]] ||
    npm --prefix web ci --ignore-scripts --no-audit --no-fund --loglevel=error
}

# run_tests PRESET [CTEST_OPTION...]
run_tests() {
  ctest --preset "$@" --parallel "${CTEST_PARALLEL_LEVEL:-$cores}"
}
