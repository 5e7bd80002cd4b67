import pytest

from comity.core.errors import ModelError
from comity.models.chat.source import NAMED, Endpoint, HubFile, LocalFile, read_source
from tests.tools import ROOT

COMMIT = "a" * 40


@pytest.mark.parametrize(
    "value",
    [
        f"hf://owner/model@{COMMIT}/q4/model.gguf",
        f"https://huggingface.co/owner/model/resolve/{COMMIT}/q4/model.gguf?download=true",
    ],
)
def test_a_hub_reference(value):
    assert read_source(value) == HubFile("owner/model", COMMIT, "q4/model.gguf")


@pytest.mark.parametrize(
    "value",
    [
        "hf://owner/model/model.gguf",
        "hf://owner/model@main/model.gguf",
        f"hf://owner/model@{COMMIT}/../model.gguf",
        "https://huggingface.co/owner/model/resolve/main/model.gguf",
    ],
)
def test_a_download_must_be_pinned(value):
    with pytest.raises(ModelError, match="all 40 characters"):
        read_source(value)


@pytest.mark.parametrize("path", ["", "/", "/v1", "/v1/", "/v1/chat/completions"])
def test_an_endpoint_by_its_root_its_base_or_its_full_path(path):
    expected = Endpoint("https://llm.test:8/v1/chat/completions", "llm.test:8", "org/big")
    assert read_source(f"https://llm.test:8{path}#org/big") == expected


@pytest.mark.parametrize(
    "value", ["https://me:hunter2@llm.test:port", "htps://me:hunter2@llm.test", "llm?key=hunter2"]
)
def test_an_error_repeats_no_credentials(value):
    with pytest.raises(ModelError) as error:
        read_source(value)
    assert "hunter2" not in str(error.value)


def test_a_folder_must_hold_one_model(tmp_path):
    for name in ("big-00001-of-00002.gguf", "big-00002-of-00002.gguf"):
        (tmp_path / name).touch()
    assert read_source(str(tmp_path)) == LocalFile(tmp_path / "big-00001-of-00002.gguf")
    (tmp_path / "small.gguf").touch()
    with pytest.raises(ModelError, match="holds 2 GGUF models"):
        read_source(str(tmp_path))


@pytest.mark.parametrize("name", NAMED)
def test_the_docs_give_each_recommended_model_as_it_is_pinned(name):
    model = read_source(name)
    page = (ROOT / "docs" / "chat.md").read_text(encoding="utf-8")
    assert f"hf://{model.repository}@{model.revision}/{model.file}" in page
