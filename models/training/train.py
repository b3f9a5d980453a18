"""Trains the shipped network on a folder of photos. The same command resumes from its checkpoint."""

import argparse
import math
import random
from pathlib import Path

import torch

from carriers import start_from_carriers
from network import SHIPPED, InvertibleNetwork
from objective import PATCH, measure
from photos import draw_patch, load_photos

BATCH = 8
WARM_UP = 100
VISIBILITY_WEIGHT = 0.7
LOST_WEIGHT = 2.0
SAVE_EVERY = 250


def learning_rate(parameter: str) -> float:
    """Weights on raw bands move slowly: a small change of theirs shifts an edge by a whole lattice step."""
    if ".hidden." in parameter:
        return 1e-3
    if ".rho." in parameter:
        return 3e-4
    return 1e-4 if ".direct." in parameter else 2e-4


def train(folder: Path, checkpoint: Path, steps: int, seed: int, stop_at: int | None = None) -> InvertibleNetwork:
    photos = load_photos(folder)
    torch.manual_seed(seed)
    network = InvertibleNetwork(SHIPPED)
    start_from_carriers(network)
    groups: dict[float, list[torch.nn.Parameter]] = {}
    for name, parameter in network.named_parameters():
        groups.setdefault(learning_rate(name), []).append(parameter)
    optimiser = torch.optim.Adam([{"params": group} for group in groups.values()], betas=(0.9, 0.99), fused=True)
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        optimiser.load_state_dict(saved["optimiser"])
        done = saved["step"]

    last = steps if stop_at is None else stop_at
    history = []
    for step in range(done, last):
        # Every step has its own seed, so a resumed run equals an unbroken one.
        rng = random.Random(f"{seed}/{step}")
        torch.manual_seed(rng.getrandbits(63))
        schedule = min(1, (step + 1) / WARM_UP) * (1 + math.cos(math.pi * step / steps)) / 2
        for group, rate in zip(optimiser.param_groups, groups, strict=True):
            group["lr"] = rate * schedule

        losses = measure(network, [draw_patch(photos, PATCH, rng) for _ in range(BATCH)], rng)
        optimiser.zero_grad()
        (losses.recovery + VISIBILITY_WEIGHT * losses.visibility + LOST_WEIGHT * losses.lost).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()

        history.append([value.item() for value in vars(losses).values()])
        if (step + 1) % SAVE_EVERY == 0 or step + 1 == last:
            means = zip(vars(losses), torch.tensor(history).mean(0).tolist(), strict=True)
            print(f"step {step + 1}", *(f"{name} {mean:.4f}" for name, mean in means), flush=True)
            history.clear()
            partial = checkpoint.with_suffix(".partial")
            torch.save(
                {"network": network.state_dict(), "optimiser": optimiser.state_dict(), "step": step + 1}, partial
            )
            partial.replace(checkpoint)
    return network


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path)
    parser.add_argument("--checkpoint", type=Path, default=Path("runs/checkpoint.pt"))
    parser.add_argument("--steps", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=1)
    args = parser.parse_args()
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)
    args.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    train(args.photos, args.checkpoint, args.steps, args.seed)
