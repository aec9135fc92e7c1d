"""Trains one of the library's convolutional networks. Run again, it goes on from its last checkpoint."""

import argparse
import math
import sys
from pathlib import Path

import numpy as np
import sounds
import torch
from speech import Speech
from voiceprint import Voiceprint

CHECKPOINT_STEPS = 1000
RATE_OF_LEARNING = 3e-3
WARM_UP = 0.02


def replace(path: Path, content: bytes) -> None:
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content)
    partial.replace(path)


def train(network: Voiceprint | Speech, steps: int, stop: int, seed: int, out: Path) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.08, fused=True)
    checkpoint, done, losses = out.with_name(out.name + ".checkpoint"), 0, []
    if checkpoint.exists():
        done, weights, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    halves = torch.cpu._is_avx512_bf16_supported()
    for step in range(done + 1, stop + 1):
        progress = step / steps
        optimiser.param_groups[0]["lr"] = (
            RATE_OF_LEARNING * min(1, progress / WARM_UP) * (0.505 + 0.495 * math.cos(math.pi * progress))
        )
        with torch.autocast("cpu", torch.bfloat16, enabled=halves):
            # A step's batch depends on its number alone, so a resumed run is the same run.
            loss = network.loss(np.random.default_rng([seed, step]), progress)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5)
        optimiser.step()
        losses.append(loss.item())
        if step % CHECKPOINT_STEPS == 0 or step == stop:
            with torch.no_grad():
                held_out = network.eval().report(np.random.default_rng(seed))
            network.train()
            print(f"step {step}: loss {np.mean(losses):.4f}; held out: {held_out}", flush=True)
            losses.clear()
            replace(out, network.stored())
            partial = checkpoint.with_suffix(".partial")
            torch.save((step, network.state_dict(), optimiser.state_dict()), partial)
            partial.replace(checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=["voiceprint", "speech"])
    parser.add_argument("--people", type=Path, nargs="+", required=True, help="folders with a file for each person")
    parser.add_argument("--noises", type=Path, nargs="+", required=True, help="folders of noises")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--stop", type=int, default=sys.maxsize, help="pauses after this step")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("-o", "--output", type=Path, required=True)
    given = parser.parse_args()
    for folder in (*given.people, *given.noises, given.output.parent):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder; check its name")
    for folders in given.people, given.noises:
        if len(sounds.files(folders, held_out=True)) < 2:
            parser.error(f"{folders[0]} has too few sounds to hold some out; give about 20 or more")
    torch.set_num_threads(1)
    torch.manual_seed(given.seed)
    kind = Voiceprint if given.network == "voiceprint" else Speech
    network = kind(given.people, given.noises, np.random.default_rng(given.seed))
    train(network, given.steps, min(given.stop, given.steps), given.seed, given.output)


if __name__ == "__main__":
    main()
