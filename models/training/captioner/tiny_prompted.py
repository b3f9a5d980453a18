"""Trains the tiny test model that takes a prompt, and writes a toy sentence model beside it.

From models/training: python -m captioner.tiny_prompted ../../test/fixtures/captioner/prompted
"""

import argparse
import json
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import torch
from tokenizers import Tokenizer, decoders, models, pre_tokenizers, trainers

from .architecture import Part, hub
from .quantise import like_hub
from .scenes import COLOURS, SCENES, draw
from .smolvlm import export

STEPS = 500
BATCH = 16
PICTURES = 1000
SIDE = 32
# The same as in src/captioner/sentence.ts.
PROMPT = "Write a short caption for this image."
# As wordy as the real model can be, so that tests see it cut to one sentence.
ANSWER = " In this image we can see {}. It is a drawing.<end_of_utterance>"
TEMPLATE = "User:<image>{{ messages[0]['content'][1]['text'] }}<end_of_utterance>Assistant:"
SPECIAL = ["<end_of_utterance>", "<image>", "<fake_token_around_image>", "<global-img>"]
CAPTIONS = sorted({draw(scene, colour, (8, 8), 0)[1] for scene in SCENES for colour in COLOURS})


def create_processor() -> Part:
    vocabulary = Tokenizer(models.BPE())
    vocabulary.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
    vocabulary.decoder = decoders.ByteLevel()
    texts = [f"User:{PROMPT}Assistant:", *map(ANSWER.format, CAPTIONS)]
    vocabulary.train_from_iterator(texts, trainers.BpeTrainer(special_tokens=SPECIAL, show_progress=False))
    tokenizer = hub.GPT2TokenizerFast(tokenizer_object=vocabulary, pad_token=SPECIAL[0], chat_template=TEMPLATE)
    side = {"longest_edge": SIDE}
    tiler = hub.Idefics3ImageProcessor(size=side, max_image_size=side)
    return hub.Idefics3Processor(tiler, tokenizer, image_seq_len=4, chat_template=TEMPLATE)


def create_model(tokenizer: Part) -> Part:
    size = {"hidden_size": 64, "intermediate_size": 128, "num_attention_heads": 4}
    text = {"num_hidden_layers": 2, "num_key_value_heads": 2, "vocab_size": len(tokenizer), "eos_token_id": 0}
    config = hub.Idefics3Config(
        vision_config={**size, "num_hidden_layers": 1, "image_size": SIDE, "patch_size": 8},
        text_config={**size, **text, "model_type": "llama"},
        image_token_id=SPECIAL.index("<image>"),
        pad_token_id=0,
    )
    return hub.Idefics3ForConditionalGeneration(config)


def train(model: Part, processor: Part) -> None:
    random = Random(0)
    drawn = [
        draw(random.choice(SCENES), random.choice(list(COLOURS)), (96, 96), 1000 + seed) for seed in range(PICTURES)
    ]
    question = [{"role": "user", "content": [{"type": "image"}, {"type": "text", "text": PROMPT}]}]
    data = processor(
        text=[processor.apply_chat_template(question) + ANSWER.format(caption) for _, caption in drawn],
        images=[[picture] for picture, _ in drawn],
        padding=True,
        return_tensors="pt",
    )
    optimiser = torch.optim.AdamW(model.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=STEPS, pct_start=0.1)
    for step in range(STEPS):
        rows = torch.randint(PICTURES, (BATCH,))
        loss = model(**{name: values[rows] for name, values in data.items()}, labels=data.input_ids[rows]).loss
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        if step % 50 == 0:
            print(f"step {step}: loss {loss.item():.4f}", flush=True)


def write_sentence_model(out: Path) -> None:
    """Each noun of the scenes is an axis of its own. "Vessel" shares the boat's, which no vocabulary knows."""
    nouns = ["owl", "room", "boat", "bus", "kite"]
    words = ["[UNK]", *nouns, "vessel"]
    table = torch.cat([torch.full((1, len(nouns)), 1e-3), torch.eye(len(nouns)), torch.eye(len(nouns))[2:3]])
    vocabulary = Tokenizer(models.WordPiece({word: at for at, word in enumerate(words)}, unk_token=words[0]))
    vocabulary.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    (out / "onnx").mkdir(parents=True, exist_ok=True)
    vocabulary.save(str(out / "tokenizer.json"))
    (out / "config.json").write_text(json.dumps({"model_type": "bert"}))
    (out / "tokenizer_config.json").write_text(json.dumps({"tokenizer_class": "BertTokenizer", "pad_token": words[0]}))
    torch.onnx.export(
        torch.nn.Embedding.from_pretrained(table),
        (torch.zeros(1, 2, dtype=torch.long),),
        out / "onnx" / "model_quantized.onnx",
        input_names=["input_ids"],
        output_names=["last_hidden_state"],
        dynamic_axes={name: {0: "batch", 1: "tokens"} for name in ("input_ids", "last_hidden_state")},
        dynamo=False,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out: Path = parser.parse_args().out
    torch.set_num_threads(1)
    torch.manual_seed(0)
    processor = create_processor()
    model = create_model(processor.tokenizer)
    train(model, processor)
    with TemporaryDirectory() as saved:
        model.save_pretrained(saved)
        processor.save_pretrained(saved)
        # transformers.js reads the template from the tokenizer's settings.
        processor.tokenizer.save_pretrained(saved, save_jinja_files=False)
        export(Path(saved), out, like_hub)
    write_sentence_model(out / "sentences")


if __name__ == "__main__":
    main()
