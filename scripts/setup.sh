# shellcheck shell=bash
# What the scripts share: the packages that they need, and the build. Sourcing it moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Debian's and Ubuntu's names.
# shellcheck disable=SC2034
{
  build_packages=(g++ cmake ninja-build pkg-config libcli11-dev libfmt-dev nlohmann-json3-dev libxxhash-dev
    libavformat-dev libavcodec-dev libswscale-dev libpng-dev zlib1g-dev)
  test_packages=(libgtest-dev libgmock-dev libbenchmark-dev ffmpeg libjpeg-turbo-progs curl python3-distributed
    chromium chromium-driver python3-selenium)
  deb_packages=(dpkg-dev file)
}

llvm=${LLVM_VERSION:-16}
cores=$(getconf _NPROCESSORS_ONLN)
if command -v nproc >/dev/null; then cores=$(nproc); fi

# Installs those of the named packages that are missing, saying so first. Without apt it can only list them.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. If the next step fails, install your system's equivalents of: $*" >&2
    return
  fi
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

# run_tests PRESET [CTEST_OPTION...]
run_tests() {
  ctest --preset "$@" --parallel "${CTEST_PARALLEL_LEVEL:-$cores}"
}
