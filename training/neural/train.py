#!/usr/bin/python3
"""Trains a network of the neural loop filter, and prints the header that holds it."""

import argparse
import sys
from pathlib import Path

import torch

from examples import Examples
from network import CHANNELS, Network
from soap import Soap

BATCH = 8
WARMING_STEPS = 200
INTEGER_SHARE = 0.2  # The last steps see the weights as the codec will.
REPORTS = 10


def report(network: Network, examples: Examples, in_integers: bool) -> str:
    """The share of the squared error that the network takes away."""
    before, after = torch.zeros(6), torch.zeros(6)
    with torch.no_grad():
        for numbers in torch.arange(len(examples.records)).split(32):
            inputs, scales, errors = examples.batch(numbers, network.margin)
            left = errors - network.run(inputs, in_integers)[0] * scales
            before += examples.chances[numbers] @ errors.square().mean((2, 3))
            after += examples.chances[numbers] @ left.square().mean((2, 3))
    return f"luma {1 - after[:4].sum() / before[:4].sum():.2%}, chroma {1 - after[4:].sum() / before[4:].sum():.2%}"


def train(network: Network, examples: Examples, held_out: Examples, steps: int, rate: float) -> None:
    optimisers = [Soap(matrix) for matrix in network.matrices]
    for step, numbers in enumerate(examples.draw(steps * BATCH).split(BATCH), 1):
        remaining = 1 - step / steps
        in_integers = remaining < INTEGER_SHARE
        inputs, scales, errors = examples.batch(numbers, network.margin)
        outputs, overflow = network.run(inputs, in_integers)
        loss = (errors - outputs * scales).square().mean() + overflow
        for optimiser, gradient in zip(optimisers, torch.autograd.grad(loss, network.matrices)):
            optimiser.step(gradient, rate * min(step / WARMING_STEPS, remaining))
        network.clip_weights()
        if step % (steps // REPORTS) == 0:
            print(f"step {step}: {report(network, held_out, in_integers)}", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=CHANNELS)
    parser.add_argument("examples", type=Path, nargs="+")
    parser.add_argument("--check", type=Path, required=True, help="examples that only show how well it carries over")
    parser.add_argument("--steps", type=int, default=30000)
    parser.add_argument("--rate", type=float, default=0.003)
    parser.add_argument("--state", type=Path, help="start from this file if it exists, and leave the result in it")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.steps)
    network = Network(arguments.network)
    if arguments.state and arguments.state.exists():
        network.matrices = torch.load(arguments.state)
    train(network, Examples(arguments.examples), Examples([arguments.check]), arguments.steps, arguments.rate)
    if arguments.state:
        torch.save(network.matrices, arguments.state)
    print(network.header(), end="")


if __name__ == "__main__":
    main()
