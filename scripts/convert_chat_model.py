"""Converts a SmolLM2 model on the hub to GGUF, for the tests and for measuring the chat tier.

python -m scripts.convert_chat_model HuggingFaceTB/SmolLM2-1.7B-Instruct model.gguf Q4_0
"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import click
import gguf
import numpy as np
from huggingface_hub import hf_hub_download, try_to_load_from_cache
from safetensors import deserialize

_NAMES = {
    "embed_tokens": "token_embd",
    "norm": "output_norm",
    "input_layernorm": "attn_norm",
    "post_attention_layernorm": "ffn_norm",
    "self_attn.q_proj": "attn_q",
    "self_attn.k_proj": "attn_k",
    "self_attn.v_proj": "attn_v",
    "self_attn.o_proj": "attn_output",
    "mlp.gate_proj": "ffn_gate",
    "mlp.up_proj": "ffn_up",
    "mlp.down_proj": "ffn_down",
}
_TENSOR = re.compile(r"model\.(?:layers\.(\d+)\.)?(.+)\.weight")


def _file(repository: str, name: str) -> Path:
    cached = try_to_load_from_cache(repository, name)
    return Path(cached if isinstance(cached, str) else hf_hub_download(repository, name))


def _json(repository: str, name: str) -> Any:
    return json.loads(_file(repository, name).read_text(encoding="utf-8"))


def convert(repository: str, path: Path, quantisation: str = "Q8_0") -> None:
    config = _json(repository, "config.json")
    head_size = config["hidden_size"] // config["num_attention_heads"]
    writer = gguf.GGUFWriter(path, "llama")
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    writer.add_rope_freq_base(config["rope_theta"])
    writer.add_rope_dimension_count(head_size)
    _add_vocabulary(writer, repository, config)
    _add_tensors(writer, repository, head_size, quantisation)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


def _add_vocabulary(writer: gguf.GGUFWriter, repository: str, config: dict[str, Any]) -> None:
    tokeniser = _json(repository, "tokenizer.json")
    ids, merges = tokeniser["model"]["vocab"], tokeniser["model"]["merges"]
    special = {token["content"] for token in tokeniser["added_tokens"]}
    tokens = sorted(ids, key=ids.get)
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types(
        [gguf.TokenType.CONTROL if token in special else gguf.TokenType.NORMAL for token in tokens]
    )
    writer.add_token_merges([each if isinstance(each, str) else " ".join(each) for each in merges])
    writer.add_bos_token_id(config["bos_token_id"])
    writer.add_eos_token_id(config["eos_token_id"])
    writer.add_add_bos_token(False)
    writer.add_chat_template(_json(repository, "tokenizer_config.json")["chat_template"])


def _add_tensors(
    writer: gguf.GGUFWriter, repository: str, head_size: int, quantisation: str
) -> None:
    """The embeddings are also the output layer, so they always keep eight bits."""
    content = _file(repository, "model.safetensors").read_bytes()
    for key, stored in deserialize(content):  # type: ignore[no-untyped-call]
        [(block, layer)] = _TENSOR.findall(key)
        name = f"{f'blk.{block}.' if block else ''}{_NAMES[layer]}.weight"
        # NumPy has no bfloat16, which is the upper half of a float32.
        bits = np.frombuffer(stored["data"], np.uint16).astype(np.uint32) << 16
        tensor = bits.view(np.float32).reshape(stored["shape"])
        if _NAMES[layer] in ("attn_q", "attn_k"):
            # llama.cpp rotates neighbouring rows of a head, and the original its two halves.
            halves = tensor.reshape(-1, 2, head_size // 2, tensor.shape[1])
            tensor = halves.swapaxes(1, 2).reshape(tensor.shape)
        if tensor.ndim == 1:
            writer.add_tensor(name, tensor)
        else:
            kind = gguf.GGMLQuantizationType["Q8_0" if layer == "embed_tokens" else quantisation]
            writer.add_tensor(name, gguf.quantize(tensor, kind), raw_dtype=kind)


@click.command()
@click.argument("repository")
@click.argument("path", type=click.Path(dir_okay=False, path_type=Path))
@click.argument("quantisation", type=click.Choice(["Q8_0", "Q4_0"]))
def main(repository: str, path: Path, quantisation: str) -> None:
    convert(repository, path, quantisation)


if __name__ == "__main__":
    main()
