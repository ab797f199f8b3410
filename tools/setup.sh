#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing, and with `readers` the tests' readers from PyPI.
# It exits with 3 if this system's packages will not do.
# With --check first, it only says by its exit code whether all are there.
# Usage: tools/setup.sh [test] [readers] [lint] [benchmark] [fuzz] [gpu] [firefox] [slurm] [package]    (what building needs is always included)
set -euo pipefail

packages=(
  g++ cmake ninja-build pkg-config dpkg-dev file
  opencl-headers opencl-clhpp-headers ocl-icd-opencl-dev pocl-opencl-icd
  libopenmpi-dev openmpi-bin libhdf5-dev zlib1g-dev libisal-dev libdeflate-dev
  libpng-dev libtiff-dev libjpeg-dev libwebp-dev libzip-dev libpugixml-dev libexif-dev liblcms2-dev libqpdf-dev
  librsvg2-dev libheif-dev libharfbuzz-dev libmagickwand-6.q16-dev fonts-dejavu-core
  libavif-dev libjxl-dev libopenexr-dev libpoppler-glib-dev libfribidi-dev
  libfmt-dev libcli11-dev libtomlplusplus-dev nlohmann-json3-dev libboost-dev libcpp-httplib-dev xdg-utils
  python3-dev python3-venv pybind11-dev
)
only_checks=false
for group in "$@"; do
  case $group in
    --check) only_checks=true ;;
    test)
      packages+=(
        libgtest-dev libgmock-dev python3-h5py python3-numpy python3-pil hdf5-tools pngcheck libtiff-tools
        libvips-tools assimp-utils ffmpeg oclgrind mesa-opencl-icd libosmesa6 strace iproute2 procps util-linux mount
        man-db zsh fish python3-pexpect imagemagick mupdf-tools librsvg2-bin libheif-examples libjxl-tools
        python3-shapely qpdf poppler-utils libgs-common chromium-headless-shell chromium-driver python3-selenium
        python3-pytest python3-dask python3-distributed python3-matplotlib python3-pandas python3-scipy
      )
      ;;
    readers) ;;
    lint) packages+=(git clang clang-format clang-tidy shellcheck flake8 mypy eslint node-typescript python3-numpy python3-pil) ;;
    benchmark) packages+=(ffmpeg mupdf-tools librsvg2-bin python3-matplotlib libosmesa6-dev libgs-common libvips-tools python3-numpy python3-pil time util-linux chromium-headless-shell chromium-driver python3-selenium) ;;
    fuzz) packages+=(clang lld libclang-rt-14-dev) ;;
    gpu) packages+=(clang-15 libclc-15 rocm-device-libs intel-opencl-icd python3-numpy python3-pil) ;;
    firefox) packages+=(firefox-esr) ;;
    slurm) packages+=(slurm-wlm munge) ;;
    package) packages+=(debootstrap patchelf xz-utils) ;;
    *)
      echo "setup: unknown group '$group'; use test, readers, lint, benchmark, fuzz, gpu, firefox, slurm or package" >&2
      exit 2
      ;;
  esac
done

missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
is_recent() { dpkg --compare-versions "$(apt-cache policy "$1" | awk '$1 == "Candidate:" { print $2 }')" ge "$2" 2>/dev/null; }
require_fitting_packages() {
  if is_recent cmake 3.25 && is_recent libtiff-dev 4.5 && apt-get install --simulate "${packages[@]}" >/dev/null 2>&1; then return; fi
  echo "setup: this system's packages are too old or have other names; docs/building.md has the route with conda" >&2
  exit 3
}

! $only_checks || exit $((${#missing[@]} > 0))

if ((${#missing[@]} > 0)); then
  echo "setup: installing ${missing[*]}" >&2
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  require_fitting_packages
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
fi

# The tests read Whorl's files with other people's tools, of which Debian's are too old for Zarr 3.
readers=$(dirname "$0")/../.readers
wanted=('zarr>=3,<4' xarray tensorstore 'ome-zarr-models>=1.7,<2' h5netcdf h5py tifffile pillow vpype)
if [[ " $* " == *" readers "* && $(cat "$readers/ready" 2>/dev/null) != "${wanted[*]}" ]]; then
  /usr/bin/python3 -m venv --clear "$readers"
  "$readers/bin/pip" install --quiet --no-compile "${wanted[@]}"
  echo "${wanted[*]}" >"$readers/ready"
fi
