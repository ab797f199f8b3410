# shellcheck shell=bash
# For the scripts that build. `provide GROUP...` installs what is missing: with apt where that is possible, and
# else into the conda environment .conda, in which it then starts the script again. WHORL_CONDA=1 insists on conda.

script=$PWD/tools/$(basename "$0")
script_arguments=("$@")

find_conda() {
  local found
  found=$(type -P micromamba mamba conda | head -n 1) || true
  echo "${found:-${MAMBA_EXE:-${CONDA_EXE-}}}"
}

provide() {
  [[ ${CONDA_PREFIX-} != "$PWD/.conda" ]] || return 0
  local conda status=0
  conda=$(find_conda)
  if [[ -z ${WHORL_CONDA-} ]] && type -P apt-get >/dev/null; then
    # sudo may ask for a password only if there is no other way.
    if ((EUID == 0)) || tools/setup.sh --check "$@" || sudo -n true 2>/dev/null ||
      { [[ -z $conda && -t 0 ]] && sudo -v; }; then
      tools/setup.sh "$@" || status=$?
      ((status == 3)) || return "$status"
    fi
  fi
  if [[ -z $conda ]]; then
    echo "Without root and fitting apt packages, Whorl takes what it needs from conda-forge. Install micromamba" \
      "(https://mamba.readthedocs.io), mamba or conda, none of which needs root, and run this again." >&2
    exit 1
  fi
  if ! cmp -s environment.yml .conda/environment.yml; then
    rm -rf .conda
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$conda" env create --prefix "$PWD/.conda" --file environment.yml
    cp environment.yml .conda/
  fi
  local streaming=()
  [[ $conda != */conda ]] || streaming=(--no-capture-output)
  exec "$conda" run "${streaming[@]}" --prefix "$PWD/.conda" "$script" "${script_arguments[@]}"
}
