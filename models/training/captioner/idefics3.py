"""SmolVLM's architecture as the three graphs that transformers.js runs, with its makers' input and output names.

optimum cannot export Idefics3, and its own forward pass cannot be traced, so these call its layers one by one.
"""

from pathlib import Path

import torch
from torch import Tensor, nn

from .architecture import Part

OPSET = 17


class VisionEncoder(nn.Module):
    """Takes whole square tiles, which is all that the processor gives for one picture."""

    def __init__(self, model: Part) -> None:
        super().__init__()
        self.vision, self.connector = model.model.vision_model, model.model.connector
        embeddings = self.vision.embeddings
        side, patches = embeddings.image_size, embeddings.num_patches_per_side
        # Idefics3 picks each patch's position by rounding, so ask it rather than count.
        blank, whole = torch.zeros(1, 3, side, side), torch.ones(1, patches, patches, dtype=torch.bool)
        self.positions = (embeddings(blank, whole) - self.patches(blank)).detach()

    def patches(self, tiles: Tensor) -> Tensor:
        patches: Tensor = self.vision.embeddings.patch_embedding(tiles)
        return patches.flatten(2).transpose(1, 2)

    def forward(self, pixel_values: Tensor, pixel_attention_mask: Tensor) -> Tensor:
        tiles = (pixel_values * pixel_attention_mask.unsqueeze(2)).flatten(0, 1)
        hidden = self.patches(tiles) + self.positions
        for layer in self.vision.encoder.layers:
            normal, attention = layer.layer_norm1(hidden), layer.self_attn
            query, key, value = (
                split_heads(project(normal), attention.head_dim)
                for project in (attention.q_proj, attention.k_proj, attention.v_proj)
            )
            weights = (query * attention.scale @ key.transpose(2, 3)).softmax(-1)
            hidden = hidden + attention.out_proj((weights @ value).transpose(1, 2).flatten(2))
            hidden = hidden + layer.mlp(layer.layer_norm2(hidden))
        features: Tensor = self.connector(self.vision.post_layernorm(hidden))
        return features


class Decoder(nn.Module):
    """Llama with its cache as flat inputs. An empty cache starts a caption."""

    def __init__(self, model: Part) -> None:
        super().__init__()
        self.text, self.head = model.model.text_model, model.lm_head

    def forward(self, hidden: Tensor, attention_mask: Tensor, position_ids: Tensor, *past: Tensor) -> list[Tensor]:
        angles = (position_ids.unsqueeze(-1).float() * self.text.rotary_emb.inv_freq).repeat(1, 1, 2).unsqueeze(1)
        cos, sin = angles.cos(), angles.sin()
        seen = torch.arange(attention_mask.shape[1])
        visible = (seen <= seen[past[0].shape[2] :].unsqueeze(1)) & attention_mask.bool()[:, None, None, :]
        bias = torch.where(visible, 0.0, torch.finfo(torch.float32).min)
        present = []
        for at, layer in enumerate(self.text.layers):
            normal, attention = layer.input_layernorm(hidden), layer.self_attn
            size, groups = attention.head_dim, attention.num_key_value_groups
            query = rotate(split_heads(attention.q_proj(normal), size), cos, sin, size)
            key = torch.cat([past[2 * at], rotate(split_heads(attention.k_proj(normal), size), cos, sin, size)], 2)
            value = torch.cat([past[2 * at + 1], split_heads(attention.v_proj(normal), size)], 2)
            present += [key, value]
            shared = torch.arange(attention.config.num_attention_heads) // groups
            scores = query * attention.scaling @ key.index_select(1, shared).transpose(2, 3) + bias
            mixed = scores.softmax(-1) @ value.index_select(1, shared)
            hidden = hidden + attention.o_proj(mixed.transpose(1, 2).flatten(2))
            hidden = hidden + layer.mlp(layer.post_attention_layernorm(hidden))
        return [self.head(self.text.norm(hidden)), *present]


def split_heads(values: Tensor, size: int) -> Tensor:
    return values.reshape(values.shape[0], values.shape[1], -1, size).transpose(1, 2)


def rotate(heads: Tensor, cos: Tensor, sin: Tensor, size: int) -> Tensor:
    """Rotary position embedding."""
    return heads * cos + torch.cat([-heads[..., size // 2 :], heads[..., : size // 2]], -1) * sin


@torch.no_grad()
def export_graphs(model: Part, out: Path) -> None:
    text, side = model.config.text_config, model.config.vision_config.image_size
    sequence = {0: "batch_size", 1: "sequence_length"}
    tiles = {0: "batch_size", 1: "num_images"}

    def write(name: str, graph: nn.Module, inputs: dict[str, Tensor], axes: dict[str, dict[int, str]]) -> None:
        torch.onnx.export(
            graph.eval(),
            tuple(inputs.values()),
            out / f"{name}.onnx",
            input_names=list(inputs),
            output_names=[name for name in axes if name not in inputs],
            dynamic_axes=axes,
            opset_version=OPSET,
            dynamo=False,
        )

    write(
        "vision_encoder",
        VisionEncoder(model),
        {
            "pixel_values": torch.zeros(1, 1, 3, side, side),
            "pixel_attention_mask": torch.ones(1, 1, side, side, dtype=torch.bool),
        },
        {"pixel_values": tiles, "pixel_attention_mask": tiles, "image_features": {0: "tiles"}},
    )
    write(
        "embed_tokens",
        model.get_input_embeddings(),
        {"input_ids": torch.zeros(1, 2, dtype=torch.long)},
        {"input_ids": sequence, "inputs_embeds": sequence},
    )
    cache = [f"{layer}.{part}" for layer in range(text.num_hidden_layers) for part in ("key", "value")]
    write(
        "decoder_model_merged",
        Decoder(model),
        {
            "inputs_embeds": torch.zeros(1, 2, text.hidden_size),
            "attention_mask": torch.ones(1, 5, dtype=torch.long),
            "position_ids": torch.tensor([[3, 4]]),
            **{f"past_key_values.{name}": torch.zeros(1, text.num_key_value_heads, 3, text.head_dim) for name in cache},
        },
        {
            "inputs_embeds": sequence,
            "attention_mask": {0: "batch_size", 1: "total_sequence_length"},
            "position_ids": sequence,
            **{f"past_key_values.{name}": {0: "batch_size", 2: "past_sequence_length"} for name in cache},
            "logits": sequence,
            **{f"present.{name}": {0: "batch_size", 2: "total_sequence_length"} for name in cache},
        },
    )
