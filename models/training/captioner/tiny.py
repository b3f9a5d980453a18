"""Trains the tiny test captioner, and draws pictures it has not seen.

From models/training: python -m captioner.tiny ../../test/fixtures/captioner
"""

import argparse
import json
from pathlib import Path
from random import Random

import numpy as np
import torch
from PIL import Image
from tokenizers import Tokenizer, decoders, models, pre_tokenizers, trainers

from .architecture import END, TINY, Captioner, create
from .export import export
from .scenes import COLOURS, SCENES, boat, bus, draw, kite, owl, room

STEPS = 700
BATCH = 24
HELD_OUT = [(owl, "red"), (room, "red"), (boat, "red"), (boat, "yellow"), (bus, "green"), (kite, "purple")]
FIRST_TRAINING_SEED = 1000


def learn_vocabulary() -> Tokenizer:
    vocabulary = Tokenizer(models.BPE())
    vocabulary.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
    vocabulary.decoder = decoders.ByteLevel()
    captions = [draw(scene, colour, (8, 8), 0)[1] for scene in SCENES for colour in COLOURS]
    vocabulary.train_from_iterator(captions, trainers.BpeTrainer(special_tokens=[END], show_progress=False))
    return vocabulary


def add_grain(picture: Image.Image, sigma: float, seed: int) -> Image.Image:
    grain = np.random.default_rng(seed).normal(0, sigma, (picture.height, picture.width, 1))
    return Image.fromarray(np.clip(np.asarray(picture) + grain, 0, 255).astype(np.uint8))


def train(captioner: Captioner) -> None:
    random = Random(0)
    optimiser = torch.optim.AdamW(captioner.model.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 1.5e-3, total_steps=STEPS, pct_start=0.1)
    for step in range(STEPS):
        pictures, captions = [], []
        for seed in range(FIRST_TRAINING_SEED + step * BATCH, FIRST_TRAINING_SEED + (step + 1) * BATCH):
            picture, caption = draw(random.choice(SCENES), random.choice(list(COLOURS)), (128, 128), seed)
            pictures.append(add_grain(picture.reduce(2), random.uniform(0, 5), seed))
            captions.append(caption + END)
        text = captioner.tokenizer(captions, padding=True, return_tensors="pt")
        logits = captioner.model(
            pixel_values=captioner.processor(pictures, return_tensors="pt").pixel_values,
            # Every row ends in END, which also starts a caption, so rolling it gives the decoder's input.
            decoder_input_ids=text.input_ids.roll(1, dims=1),
        ).logits
        written = text.attention_mask.bool()
        loss = torch.nn.functional.cross_entropy(logits[written], text.input_ids[written])
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(captioner.model.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        if step % 50 == 0:
            print(f"step {step}: loss {loss.item():.4f}", flush=True)


def write_pictures(out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    captions = {}
    for seed, (scene, colour) in enumerate(HELD_OUT):
        picture, caption = draw(scene, colour, (640, 480), seed)
        name = f"{colour}-{scene.__name__}.jpg" if colour in caption else f"{scene.__name__}.jpg"
        add_grain(picture, 3, seed).save(out / name, quality=75)
        captions[name] = caption
    (out / "captions.json").write_text(json.dumps(captions, indent=2) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out: Path = parser.parse_args().out
    torch.set_num_threads(1)
    torch.manual_seed(0)
    captioner = create(TINY, learn_vocabulary())
    train(captioner)
    export(captioner, out / "model")
    write_pictures(out / "pictures")


if __name__ == "__main__":
    main()
