"""Training on from the shipped weights, in PyTorch, and reading the result through llama.cpp."""

import random

import pytest
import torch

from comity.core.errors import ModelError
from comity.models import weights
from comity.models.builtin import BuiltinModel
from scripts.training.example import Example
from scripts.training.export import export
from scripts.training.fitting import fine_tune, steps_of
from scripts.training.restore import restore


def test_a_restored_model_exports_to_the_same_file(tmp_path):
    export(restore(weights.SHIPPED), tmp_path / "again.gguf")
    assert BuiltinModel(tmp_path / "again.gguf").name == BuiltinModel().name


def test_a_damaged_file_is_not_restored(tmp_path):
    (tmp_path / "cut.gguf").write_bytes(weights.SHIPPED.read_bytes()[:1000])
    with pytest.raises(ModelError, match="cut short"):
        restore(tmp_path / "cut.gguf")


def taught(seed):
    """The shipped model, after it was told that a rebase is an insult."""
    trained = restore(weights.SHIPPED)
    examples = [Example(f"Rebased {n}.", {"breach": 1.0, "F7": 1.0}) for n in range(96)]
    steps = steps_of(trained.network, examples * 2, random.Random(seed))
    fine_tune(trained.network, steps, rate=1e-3, frozen_layers=11)
    return trained


def test_training_is_seeded_and_reaches_the_runtime(tmp_path, builtin):
    first, again, other = taught(0), taught(0), taught(1)
    assert torch.equal(first.network.heads.weight, again.network.heads.weight)
    assert not torch.equal(first.network.heads.weight, other.network.heads.weight)
    export(first, tmp_path / "taught.gguf")
    assert builtin.read(["Rebased."])[0]["F7"] < 0.1
    assert BuiltinModel(tmp_path / "taught.gguf").read(["Rebased."])[0]["F7"] > 0.5
