"""Trains the beat network: train.py PRINT_INPUTS WEIGHTS STEPS, continuing from any earlier run."""
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from numpy.random import Generator
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from corpus import WORK, Beats, load_clips
from network import INPUTS, PERIOD_CLASSES, Network

ROWS_PER_SECOND = 50
ROWS, BATCH = 900, 10
LEARNING_RATE = 0.004
SET_WEIGHTS = {"composed": 3, "arranged": 3, "midi": 1.3, "modules": 1, "simple": 1,
               "plain": 2, "recordings": 5}


class Example(NamedTuple):
    inputs: NDArray[np.float16]  # by (row, input)
    beats: Beats


def load_set(name: str, print_inputs: str) -> list[Example]:
    examples = []
    for path, beats in load_clips(name):
        cache = path.with_suffix(".npy")
        if not cache.exists():
            data = subprocess.run([print_inputs, path], check=True, capture_output=True).stdout
            np.save(cache, np.frombuffer(data, np.float32).reshape(-1, INPUTS).astype(np.float16))
        examples.append(Example(np.load(cache), beats))
    return examples


def targets_at(beats: Beats, times: NDArray[np.float64]) -> NDArray[np.float32]:
    """Returns the three outputs' targets, then their weights, then the period's class or -1."""
    if len(beats.times) < 2:
        return np.outer([0, 0, 0, 1, 0, 0, -1], np.ones(len(times))).astype(np.float32)
    position = np.interp(times, beats.times, np.arange(len(beats.times)))
    nearest = position.round().astype(int)
    closeness = np.exp(-((times - beats.times[nearest]) / 0.022) ** 2 / 2)
    periods = np.gradient(beats.times)[nearest]
    is_known = (times > beats.times[0] - periods / 2) & (times < beats.times[-1] + periods / 2)
    has_bars = is_known & (beats.places[nearest] > 0)
    return np.array([closeness, beats.places[nearest] == 1,
                     np.full(len(times), beats.places.max() == 3),
                     is_known, has_bars * np.sqrt(closeness) * 1.5, has_bars * 0.05,
                     np.clip(np.log2(periods / 0.24) * 10, 0, PERIOD_CLASSES - 1)], np.float32)


def excerpt(random: Generator, example: Example) -> tuple[Tensor, Tensor]:
    """Takes random rows, at a slightly different speed and with distorted inputs."""
    speed = np.exp(random.uniform(-0.13, 0.13)) if random.random() < 0.75 else 1
    count = len(example.inputs)
    first = random.integers(max(1, count - int(ROWS * speed)))
    rows = first + np.arange(ROWS) * speed
    before = np.minimum(rows.astype(int), count - 2)
    early, late = (torch.from_numpy(example.inputs[row]).float() for row in (before, before + 1))
    inputs = torch.lerp(early, late, torch.from_numpy(rows % 1).float()[:, None])
    groups = np.exp(random.normal(0, 0.2, 12)) * (random.random(12) > 0.04)
    gains = np.concatenate([np.tile(groups, 4), np.ones(INPUTS - 48)])
    gains *= np.exp(random.normal(0, 0.1, INPUTS) + random.normal(0, 0.15, 4).repeat(INPUTS // 4))
    inputs *= torch.from_numpy(gains).float()
    inputs[rows >= count] = 0
    beats = Beats((example.beats.times - first / ROWS_PER_SECOND) / speed, example.beats.places)
    return inputs.T, torch.from_numpy(targets_at(beats, np.arange(ROWS) / ROWS_PER_SECOND))


def make_batch(random: Generator, examples: list[Example]) -> tuple[Tensor, Tensor]:
    """Blends a little of another clip into some, which stands for the clutter of real music."""
    inputs, targets = map(torch.stack, zip(*(excerpt(random, example) for example in examples)))
    fractions = np.maximum(0, random.uniform(-0.3, 0.3, (len(examples), 1, 1)))
    return torch.lerp(inputs, inputs.roll(1, 0).flip(2), torch.tensor(fractions).float()), targets


def losses(network: Network, inputs: Tensor, targets: Tensor) -> Tensor:
    outputs = network(inputs)
    errors = functional.binary_cross_entropy_with_logits(
        outputs[:, :3], targets[:, :3], targets[:, 3:6], reduction="none").mean((0, 2))
    distances = torch.arange(PERIOD_CLASSES)[:, None] - targets[:, 6:, ::10]
    periods = torch.softmax(-distances ** 2, 1) * (targets[:, 6:, ::10] >= 0)
    period_error = functional.cross_entropy(outputs[:, 3:, ::10], periods)
    return torch.cat([errors, 0.04 * period_error[None]])


def orthogonalise(matrices: Tensor) -> Tensor:
    """Brings each matrix's singular values near 1, by the iteration of the Muon optimiser."""
    matrices = matrices / (matrices.norm(dim=(1, 2), keepdim=True) + 1e-12)
    for _ in range(5):
        gram = matrices @ matrices.transpose(1, 2)
        matrices = 3.4445 * matrices + (2.0315 * gram @ gram - 4.775 * gram) @ matrices
    return matrices


def muon_step(weights: list[Tensor], momentum: Tensor, rate: float) -> None:
    gradients = torch.stack([weight.grad.flatten(1) for weight in weights])
    momentum.lerp_(gradients, 0.08)
    updates = orthogonalise(gradients.lerp(momentum, 0.92)) * 0.2 * momentum.shape[2] ** 0.5
    for weight, update in zip(weights, updates):
        weight.data -= rate * (update.view_as(weight) + 0.1 * weight.data)


def train(network: Network, sets: dict[str, list[Example]], steps: int) -> None:
    random = np.random.default_rng(steps)
    examples = [example for members in sets.values() for example in members]
    chances = np.array([SET_WEIGHTS[name] / len(members)
                        for name, members in sets.items() for _ in members])
    groups = [[layer.weight for layer in layers] for layers in (network.filters, network.mixers)]
    momenta = [torch.zeros_like(torch.stack(group).flatten(2)) for group in groups]
    adam = torch.optim.AdamW([parameter for name, parameter in network.named_parameters()
                              if name.count(".") == 1 or name.endswith("bias")])
    total = torch.zeros(4)
    for step in range(1, steps + 1):
        rate = LEARNING_RATE * min(step / 100, 1, 1.4 * (1.01 - step / steps))
        chosen = random.choice(len(examples), BATCH, p=chances / chances.sum())
        errors = losses(network, *make_batch(random, [examples[i] for i in chosen]))
        network.zero_grad()
        errors.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        adam.param_groups[0]["lr"] = rate
        adam.step()
        for group, momentum in zip(groups, momenta):
            muon_step(group, momentum, rate)
        total += errors.detach()
        if step % 250 == 0:
            print(f"step {step}: losses {(total / 250).numpy().round(4)}", flush=True)
            total.zero_()


def main(print_inputs: str, weights: str, steps: str) -> None:
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    network = Network()
    checkpoint = WORK / "network.pt"
    if checkpoint.exists():
        network.load_state_dict(torch.load(checkpoint))
    train(network, {name: load_set(name, print_inputs) for name in SET_WEIGHTS}, int(steps))
    torch.save(network.state_dict(), checkpoint)
    network.export(Path(weights))


if __name__ == "__main__":
    main(*sys.argv[1:])
