"""ViT-GPT2 at any size, with its tokenizer and image processor."""

from dataclasses import dataclass
from typing import Any

import transformers
from tokenizers import Tokenizer

END = "<|endoftext|>"
SETTINGS = ["config", "generation_config", "preprocessor_config", "tokenizer", "tokenizer_config"]

# transformers builds these lazily and annotates little of them, so they are held loosely.
Part = Any
hub: Part = transformers


@dataclass(frozen=True)
class Size:
    side: int
    patch: int
    width: int
    layers: int
    heads: int
    positions: int


TINY = Size(side=64, patch=8, width=96, layers=2, heads=4, positions=64)


@dataclass
class Captioner:
    model: Part
    tokenizer: Part
    processor: Part


def create(size: Size, vocabulary: Tokenizer) -> Captioner:
    """A captioner with random weights. As in GPT-2, the output layer is tied to the embeddings."""
    end = vocabulary.token_to_id(END)
    ids = {"bos_token_id": end, "eos_token_id": end, "pad_token_id": end, "decoder_start_token_id": end}
    encoder = hub.ViTConfig(
        image_size=size.side,
        patch_size=size.patch,
        hidden_size=size.width,
        intermediate_size=4 * size.width,
        num_hidden_layers=size.layers,
        num_attention_heads=size.heads,
    )
    decoder = hub.GPT2Config(
        vocab_size=vocabulary.get_vocab_size(),
        n_positions=size.positions,
        n_embd=size.width,
        n_layer=size.layers,
        n_head=size.heads,
        attn_pdrop=0.0,
        embd_pdrop=0.0,
        resid_pdrop=0.0,
        **ids,
    )
    config = hub.VisionEncoderDecoderConfig.from_encoder_decoder_configs(encoder, decoder, **ids)
    return Captioner(
        hub.VisionEncoderDecoderModel(config),
        hub.GPT2TokenizerFast(tokenizer_object=vocabulary, pad_token=END),
        hub.ViTImageProcessor(size={"height": size.side, "width": size.side}),
    )
