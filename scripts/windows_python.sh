#!/bin/bash
# Run conda-forge's Python for Windows under wine, with these arguments: scripts/windows_python.sh -m hydrowiz --plain
#
# It needs Debian's wine and wine64, and micromamba.
# The first run sets everything up in build/windows, or in $WINDOWS_DIR if that is set.
set -euo pipefail

project=$(cd "$(dirname "$0")/.." && pwd)
home=${WINDOWS_DIR:-$project/build/windows}
export WINEPREFIX=$home/wine WINEDEBUG=-all
# numpy needs functions that only Microsoft's own C runtime has, which conda-forge ships. A crash opens no debugger.
export WINEDLLOVERRIDES="ucrtbase=n,b;winedbg.exe=d;mscoree,mshtml="
export PYTHONPATH="Z:$project"

set_up() {
    for program in wine micromamba; do
        command -v $program >/dev/null || { echo "Install $program first." >&2; exit 2; }
    done
    rm -rf "$home/python" "$home/wine"
    mkdir -p "$home"
    CONDA_OVERRIDE_WIN=10 micromamba create -q -y -p "$home/python" --platform win-64 -c conda-forge python=3.11 pip
    # On Linux, micromamba puts pure-Python packages where only a Linux Python would look for them.
    mv "$home"/python/lib/python3.11/site-packages/* "$home/python/Lib/site-packages/"
    rm -r "$home/python/lib"
    # Newer builds of pydantic and hypothesis need bcryptprimitives.dll, which wine 8 does not have.
    python3 -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
        <"$project/pyproject.toml" >"$home/requirements.txt"
    python3 -m pip install -q --upgrade --no-compile --target "$home/python/Lib/site-packages" \
        --platform win_amd64 --python-version 3.11 --only-binary=:all: \
        -r "$home/requirements.txt" 'pydantic==2.7.1' 'hypothesis<6.140' colorama openpyxl pypdf pytest
    wine wineboot --init
    wine winecfg -v win10
    touch "$home/ready"
}

[ -e "$home/ready" ] || set_up >&2

if [ -t 0 ] && [ -t 1 ]; then
    exec wine "$home/python/python.exe" "$@"
fi
# Under wine, Python cannot start with a Linux file as one of its standard streams. Pipes work.
{ [ -t 0 ] || cat; } | wine "$home/python/python.exe" "$@" 2> >(cat >&2) | cat
