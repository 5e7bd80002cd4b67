"""The built-in model starts without llama-cpp-python's upper layer, which still works after it."""

import subprocess
import sys

PROGRAM = """
import sys
import comity
print(comity.classify("You are an idiot, and so is your whole team.").classification)
print(sorted({"numpy", "llama_cpp.llama"} & set(sys.modules)))
import llama_cpp
print(llama_cpp.Llama.__name__, llama_cpp.llama_max_devices() > 0)
print(comity.classify("Rebased on main.").classification)
"""


def test_a_verdict_needs_neither_numpy_nor_the_upper_layer():
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert run.stderr == ""
    assert run.stdout.splitlines() == ["negative", "[]", "Llama True", "neutral"]
