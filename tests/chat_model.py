"""A real, small instruct model for the chat tier's tests, converted once and kept in .cache/.

It is too small to judge well, so it shows that the plumbing works and nothing about accuracy.
"""

import json
import os
import re
from pathlib import Path

REPOSITORY = "HuggingFaceTB/SmolLM2-135M-Instruct"
GGUF = Path(__file__).parents[1] / ".cache" / "smollm2-135m-instruct-1.gguf"
SPECIAL = "<|im_end|>"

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
_BRIEF_PROMPTS = {
    "contribution": "Classify the comment.\n---\n{{ text }}",
    "summary": "Say in one short sentence how they feel.\n---\n{{ text }}",
    "probability": "Will they quarrel?\n---\nSummary: {{ text }}",
}


def brief_prompts(folder):
    """Prompts that take far less time to read than Comity's own."""
    for name, text in _BRIEF_PROMPTS.items():
        (folder / f"{name}.j2").write_text(text)
    return folder


def small_gguf():
    if not GGUF.exists():
        GGUF.parent.mkdir(exist_ok=True)
        unfinished = GGUF.with_suffix(f".{os.getpid()}")
        _convert(unfinished)
        unfinished.replace(GGUF)
    return GGUF


def _file(name):
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    return Path(try_to_load_from_cache(REPOSITORY, name) or hf_hub_download(REPOSITORY, name))


def _json(name):
    return json.loads(_file(name).read_text(encoding="utf-8"))


def _convert(path):
    import gguf

    config = _json("config.json")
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
    _add_vocabulary(writer, config)
    _add_tensors(writer, head_size)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


def _add_vocabulary(writer, config):
    from gguf import TokenType

    tokeniser = _json("tokenizer.json")
    ids, merges = tokeniser["model"]["vocab"], tokeniser["model"]["merges"]
    special = {token["content"] for token in tokeniser["added_tokens"]}
    tokens = sorted(ids, key=ids.get)
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types(
        [TokenType.CONTROL if token in special else TokenType.NORMAL for token in tokens]
    )
    writer.add_token_merges([each if isinstance(each, str) else " ".join(each) for each in merges])
    writer.add_bos_token_id(config["bos_token_id"])
    writer.add_eos_token_id(config["eos_token_id"])
    writer.add_add_bos_token(False)
    writer.add_chat_template(_json("tokenizer_config.json")["chat_template"])


def _add_tensors(writer, head_size):
    import gguf
    import numpy as np
    from safetensors import deserialize

    eight_bits = gguf.GGMLQuantizationType.Q8_0
    for key, stored in deserialize(_file("model.safetensors").read_bytes()):
        block, layer = _TENSOR.fullmatch(key).groups()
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
            writer.add_tensor(name, gguf.quantize(tensor, eight_bits), raw_dtype=eight_bits)
