#!/usr/bin/env bash
# For tools/package.sh. It compiles against glibc 2.28 with conda-forge's compiler and libraries, and bundles those.
set -euo pipefail
python=${1:-3.11}
prefix=$PWD/prefix-$python
if [[ ${CONDA_PREFIX-} != "$prefix" ]]; then
  if ! cmp -s "$SOURCE/packaging/wheel-environment.txt" "$prefix/wanted"; then
    rm -rf "$prefix" "build-$python"
    "$CONDA_TOOL" create --quiet --prefix "$prefix" --override-channels --channel conda-forge \
      --file "$SOURCE/packaging/wheel-environment.txt" "python=$python"
    cp "$SOURCE/packaging/wheel-environment.txt" "$prefix/wanted"
  fi
  "$CONDA_TOOL" run --prefix "$prefix" "$0" "$python"
  exec "$SOURCE/packaging/try_wheel.sh" "$python"
fi

# conda-forge links these two to libraries under the GPL, so they are built without, from Debian's patched sources.
if [[ ! -e $prefix/lib/pkgconfig/libheif.pc ]]; then
  rm -rf sources
  mkdir -p sources/lists/partial
  cd sources
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' 'Component: main' | sed -n 1p)
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:?the wheel is built on Debian 12} bookworm main" >list
  apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/list" -o Dir::Etc::SourceParts=/dev/null -o "Dir::State::Lists=$PWD/lists"
    -o "Dir::Cache=$PWD" -o APT::Sandbox::User="$(id -un)")
  "${apt[@]}" update
  "${apt[@]}" source imagemagick libheif
  (cd imagemagick-*/ && ./configure --quiet --prefix="$prefix" --disable-{static,openmp,docs,hdri} \
    --without-{modules,magick-plus-plus,perl,x,bzlib,djvu,fftw,fontconfig,freetype,gslib,gvc,heic,jbig,jpeg} \
    --without-{lcms,lqr,lzma,openexr,pango,png,raqm,raw,rsvg,tiff,webp,wmf,xml,zstd} CFLAGS="-std=gnu11 -fpermissive -O1 -w" &&
    make --silent -j "$(nproc)" install >/dev/null)
  cmake -S libheif-*/ -B heif -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" \
    -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POLICY_VERSION_MINIMUM=3.5 -DCMAKE_CXX_FLAGS="-w -include cstdint" -DWITH_LIBDE265=ON -DWITH_DAV1D=ON \
    -DENABLE_PLUGIN_LOADING=OFF -DWITH_{X265,AOM_ENCODER,AOM_DECODER,RAV1E,SvtEnc,EXAMPLES,GDK_PIXBUF}=OFF
  cmake --build heif --target install
  cd ..
fi

rm -rf plain
pip wheel --quiet --no-deps --wheel-dir plain --config-settings build-dir="$PWD/build-$python" "$SOURCE"
python -B "$SOURCE/packaging/finish_wheel.py" plain/whorl-*.whl "$prefix" "$DIST" sources/{imagemagick,libheif}-*/
