"""Prints SmolVLM's caption for each picture, as a line of JSON: in PyTorch, or from an export on native onnxruntime.

From models/training: python -m captioner.describe --prompt TEXT [--onnx FOLDER] PICTURE...
"""

import argparse
import json
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from PIL import Image

from .architecture import Part, hub
from .smolvlm import fetch, load

# The same as in src/captioner/writer.ts.
MAX_TOKENS = 32
NETWORKS = ["vision_encoder", "embed_tokens", "decoder_model_merged"]

# From the processor's output to the tokens of the answer.
Writer = Callable[[Part], list[int]]


def in_pytorch(saved: Path, stops: list[int]) -> Writer:
    model = load(saved)

    def write(inputs: Part) -> list[int]:
        written = model.generate(**inputs, do_sample=False, max_new_tokens=MAX_TOKENS, eos_token_id=stops)
        return list(written[0, inputs.input_ids.shape[1] :])

    return write


def on_onnxruntime(folder: Path, stops: list[int]) -> Writer:
    config = hub.AutoConfig.from_pretrained(folder)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = int(os.environ.get("OMP_NUM_THREADS", 0))
    vision, tokens, decoder = (
        onnxruntime.InferenceSession(min(folder.glob(f"onnx/{name}_q*.onnx")), options) for name in NETWORKS
    )
    cache = [entry.name for entry in decoder.get_inputs() if entry.name.startswith("past_key_values")]
    empty = np.zeros((1, config.text_config.num_key_value_heads, 0, config.text_config.head_dim), np.float32)

    def write(inputs: Part) -> list[int]:
        prompt, mask = inputs.input_ids.numpy(), inputs.pixel_attention_mask.bool().numpy()
        [features] = vision.run(None, {"pixel_values": inputs.pixel_values.numpy(), "pixel_attention_mask": mask})
        [embeddings] = tokens.run(None, {"input_ids": prompt})
        embeddings[prompt == config.image_token_id] = features[0]
        past = [empty] * len(cache)
        written: list[int] = []
        while len(written) < MAX_TOKENS and not set(written) & set(stops):
            positions = np.arange(prompt.shape[1] + len(written))[None]
            step = {
                "inputs_embeds": embeddings,
                "attention_mask": np.ones_like(positions),
                "position_ids": positions[:, -embeddings.shape[1] :],
            }
            logits, *past = decoder.run(None, step | dict(zip(cache, past, strict=True)))
            written.append(int(logits[0, -1].argmax()))
            [embeddings] = tokens.run(None, {"input_ids": np.array([written[-1:]])})
        return written

    return write


@torch.no_grad()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prompt", required=True)
    parser.add_argument("--onnx", type=Path)
    parser.add_argument("pictures", nargs="+")
    arguments = parser.parse_args()
    saved = fetch()
    processor = hub.AutoProcessor.from_pretrained(saved, do_image_splitting=False)
    stops = processor.tokenizer.convert_tokens_to_ids([".", "<end_of_utterance>"])
    write = on_onnxruntime(arguments.onnx, stops) if arguments.onnx else in_pytorch(saved, stops)
    content = [{"type": "image"}, {"type": "text", "text": arguments.prompt}]
    text = processor.apply_chat_template([{"role": "user", "content": content}], add_generation_prompt=True)
    for path in arguments.pictures:
        inputs = processor(text=text, images=[Image.open(path).convert("RGB")], return_tensors="pt")
        caption = processor.decode(write(inputs), skip_special_tokens=True).strip()
        print(json.dumps({"path": path, "caption": caption}), flush=True)


if __name__ == "__main__":
    main()
