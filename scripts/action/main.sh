#!/usr/bin/env bash
# What the six actions share. Usage: main.sh keys | install | run [OPTION...]
#
# A step starts it with exec, because the runner signals only a step's own process to cancel it.
# The job's Python and PATH are left alone. Dependencies live in a private environment that the
# actions cache. Comity itself is never installed there, so a stale cache cannot run old code.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
sources=$(dirname "$(dirname "$here")")/src
environment=$RUNNER_TEMP/comity-environment
models=$RUNNER_TEMP/comity-models
ready=$environment/ready
python=${COMITY_PYTHON:-$environment/bin/python}

fail() {
  echo "::error title=Comity::$1" >&2
  exit 1
}

warn() {
  echo "::warning title=Comity::$1" >&2
}

# The input `chat-when` arrives as INPUT_CHAT_WHEN and becomes COMITY_CHAT_WHEN. An input that is
# left empty does not hide the workflow's own variable.
read_inputs() {
  local name
  for name in ${!INPUT_@}; do
    [[ -z ${!name} ]] || export "COMITY_${name#INPUT_}=${!name}"
  done
}

# A fixed order, so that the cache's key does not follow the job's own choice of Python.
base_python() {
  local candidate check='import ensurepip, sys; assert sys.version_info >= (3, 11); print(sys.executable)'
  for candidate in python3.1{2,3,4,1} python3 python \
    "${RUNNER_TOOL_CACHE:-/opt/hostedtoolcache}"/Python/3.1[1-9].*/*/bin/python; do
    "$candidate" -I -c "$check" 2>/dev/null && return
  done
  fail "Comity needs Python 3.11 or later with venv: add actions/setup-python before this step."
}

# The wheel of llama-cpp-python for this machine, or nothing.
llama_wheel() {
  echo "${COMITY_LLAMA_WHEEL:-$(awk -v system_name="$(uname -sm | tr ' ' -)" \
    '$1 == system_name { print $2 }' "$here/llama-wheels.txt")}"
}

digest() {
  "$1" -I -c 'import hashlib, sys; print(hashlib.sha256(sys.stdin.buffer.read()).hexdigest()[:24])'
}

# Names the caches. There is no key for what needs no cache.
keys() {
  local base=${COMITY_PYTHON:-} chat=${COMITY_CHAT:-} key
  if [[ -z $base ]]; then
    base=$(base_python)
    key=$({
      "$base" -I -c 'import platform, sys; print(sys.executable, sys.version, platform.libc_ver())'
      uname -sm
      llama_wheel
      cat "$here"/*.txt "$here/llama.cmake" "$here/main.sh"
    } | digest "$base")
    echo "environment=comity-environment-$key" >>"$GITHUB_OUTPUT"
  fi
  # An endpoint has nothing to download, and its address can hold a password.
  if [[ -n $chat && ($chat != http*://* || $chat == *.gguf*) ]]; then
    key=$(cat - "$sources/comity/models/chat/source.py" <<<"$chat" | digest "$base")
    echo "models=comity-models-$key" >>"$GITHUB_OUTPUT"
  fi
}

pip_install() {
  "$python" -I -m pip install --quiet --disable-pip-version-check --no-input --no-deps "$@"
}

can_run() {
  "$python" -I -c 'import llama_cpp' 2>/dev/null
}

install_llama_wheel() {
  local wheel
  wheel=$(llama_wheel)
  # pip holds a download against the #sha256= that ends its address.
  [[ -n $wheel ]] && pip_install --retries 2 --timeout 20 -- "$wheel" && can_run
}

build_llama() {
  warn "No usable wheel of llama-cpp-python, so it is compiled. That takes minutes, until a scheduled, pushed or manual run has cached it."
  # Not for this processor alone, because the cache carries the result to other machines.
  CMAKE_ARGS=-DGGML_NATIVE=OFF SKBUILD_CMAKE_DEFINE=CMAKE_PROJECT_INCLUDE=$here/llama.cmake \
    pip_install --force-reinstall --require-hashes --requirement "$here/llama-source.txt" && can_run
}

install() {
  local base
  if [[ -n ${COMITY_PYTHON:-} ]]; then
    can_run || fail "COMITY_PYTHON must name a Python that has Comity's dependencies."
    return
  fi
  [[ -f $ready ]] && can_run && return
  if [[ $(llama_wheel) == *://* && ! $(llama_wheel) =~ \#sha256=[0-9a-f]{64}$ ]]; then
    fail "An address in COMITY_LLAMA_WHEEL must end in #sha256= and the wheel's checksum."
  fi
  base=$(base_python)
  "$base" -I -m venv --clear "$environment"
  pip_install --require-hashes --requirement "$here/requirements.txt" ||
    fail "Comity's dependencies could not be installed: see pip's message above."
  install_llama_wheel || build_llama ||
    fail "llama-cpp-python could not be compiled: install a C++ compiler, or set COMITY_LLAMA_WHEEL."
  touch "$ready"
}

# A cache cannot be replaced, so half a download is kept out of the folder that is saved.
fetch_chat_model() {
  export HF_HOME=$models
  mkdir -p "$models"
  if ! "$python" -m comity.models.chat -- "$COMITY_CHAT" >/dev/null; then
    warn "The chat model could not be fetched. If it is needed and fails again, the built-in result stands."
    HF_HOME=$(mktemp -d "$models-XXXXXX")/partial
    mv "$models" "$HF_HOME"
  fi
}

run() {
  # The safe path keeps the workspace, which may hold a pull request's files, from being imported.
  export PYTHONPATH=$sources PYTHONSAFEPATH=1
  [[ -z ${COMITY_CHAT:-} ]] || fetch_chat_model
  exec "$python" -m comity run "$@"
}

[[ ${RUNNER_OS:-} != Windows ]] || fail "Comity's actions do not run on Windows: use ubuntu-latest."
read_inputs
case ${1:-} in
  keys | install | run) "$@" ;;
  *) fail "Usage: main.sh keys | install | run [OPTION...]" ;;
esac
