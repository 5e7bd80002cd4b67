#!/usr/bin/env bash
# Installs Comity from this clone into a virtual environment. Usage: install.sh [FOLDER]
#
# PyPI has llama-cpp-python only as source, so its makers' prebuilt wheel is tried first.
# COMITY_LLAMA_INDEX names a mirror of their index.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
environment=${1:-.venv}
index=${COMITY_LLAMA_INDEX:-https://abetlen.github.io/llama-cpp-python/whl/cpu}
llama=$(grep -o 'llama-cpp-python[<>=][^"]*' "$root/pyproject.toml")
export SKBUILD_CMAKE_DEFINE=CMAKE_PROJECT_INCLUDE=$root/scripts/action/llama.cmake

fail() {
  echo "$1" >&2
  exit 1
}

pip_install() {
  "$environment/bin/python" -m pip install --disable-pip-version-check "$@"
}

python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
  fail "Comity needs Python 3.11 or later, as python3."
python3 -m venv "$environment"

# Only this package is asked of that index, and a network that blocks it is not waited for.
pip_install --quiet --no-deps --only-binary :all: --index-url "$index" --retries 1 --timeout 10 \
  "$llama" 2>/dev/null ||
  echo "No prebuilt llama-cpp-python could be had from $index, so it is compiled. That takes a few minutes." >&2
pip_install "$root" ||
  fail "Comity could not be installed: see pip's message above. Compiling llama-cpp-python needs a C++ compiler."

if ! "$environment/bin/python" -c 'import llama_cpp; llama_cpp.llama_backend_init()' 2>/dev/null; then
  echo "The llama-cpp-python that was installed does not run on this machine, so it is compiled." >&2
  pip_install --force-reinstall --no-deps --no-cache-dir --no-binary llama-cpp-python "$llama"
fi
