#!/usr/bin/env bash
# Installs the wheel in a minimal Debian 12 that has only Python, and compares its poster with that of build/bin/whorl.
# That needs root, and a wheel for Python 3.11. Otherwise it takes a new environment on this machine.
set -euo pipefail
wheel=$(echo "$DIST"/whorl-*-cp"${1/./}"-*.whl)
trial=$(mktemp -d)
trap 'rm -rf "$trial"' EXIT
enter=(env -C "$trial")
python=$WORK/prefix-$1/bin/python
mkdir "$trial/work"
cp -r "$wheel" "$SOURCE"/packaging/{try.sh,pictures} "$trial/work"
if ((EUID == 0)) && [[ $1 == 3.11 ]]; then
  "$SOURCE/tools/setup.sh" package
  debootstrap --variant=minbase --include=python3-venv bookworm "$trial" >/dev/null
  cp /etc/ssl/certs/ca-certificates.crt "$trial/work"
  cp /etc/{hosts,resolv.conf} "$trial/etc"
  # shellcheck disable=SC2016
  enter=(unshare --mount sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /sys "$0/sys"; exec chroot "$0" "$@"' "$trial"
    env -i PATH=/usr/bin HOME=/root PIP_CERT=/work/ca-certificates.crt)
  python=python3
fi
"${enter[@]}" bash -es "$python" <<'END'
cd work
"$1" -m venv venv
PATH=$PWD/venv/bin:$PATH
SECONDS=0
pip install --quiet --no-cache-dir "$(echo whorl-*.whl)[cpu]"
whorl render --quiet --method 5 --size 9000x6000 --tile-px 600 -o first.png
echo "From pip to a poster in $SECONDS s"
./try.sh pictures python
pip uninstall --quiet --yes intel-opencl-rt
[[ -d /etc/OpenCL ]] || [[ $(whorl render -o none.png 2>&1) == *"[cpu]"* ]]
END
if [[ -x $SOURCE/build/bin/whorl ]]; then
  cd "$trial/work"
  "$SOURCE/build/bin/whorl" render --quiet --method 5 --size 9000x6000 --tile-px 600 -o built.png
  for name in poster built; do vips copy $name.png $name.raw; done
  cmp poster.raw built.raw
  echo "Its pixels are those of build/bin/whorl"
fi
echo "$wheel works"
