"""Trains what is shipped in data/trained. Usage: python -m nlu.classifiers.training words | adapter [EPOCHS] [--resume]

The adapter is a low-rank update (LoRA; Hu and others, 2021) to every layer of the default model.
"""

import argparse
import json
import random
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from nlu.classifiers.dataset import Instance, Recombiner, label_example, label_whole_message, name_variants
from nlu.classifiers.encoder import MESSAGE_HEADS, Encoder, adapter_arrays, shipped_adapter
from nlu.classifiers.features import NEGATORS, stand_in
from nlu.classifiers.hub import DEFAULT_MODEL, from_hub
from nlu.classifiers.labels import ASIDE, MEANT, MOODS, QUALIFIERS, REMARK, STATES
from nlu.classifiers.words import WordReader, shipped_words
from nlu.text.corpus import Example, examples, whole_messages
from nlu.text.tokens import Token

_RANK = 40
_BATCH, _RATE, _HEAD_RATE, _WARM_UP = 32, 1.2e-3, 4e-3, 0.05
_SMOOTHING, _HIDDEN = 0.02, 0.04
# Recombined messages for each one that was written. Every epoch draws new ones.
_RECOMBINED = 0.4
# A token's loss is averaged over many plain words, so it needs more weight than a message's.
_LOSS_WEIGHTS = {"intent": 1.0, "mood": 1.0, "tag": 3.0, "role": 0.7, "part": 1.5}


class _Adapter:
    """The trainable parts: two thin matrices beside each linear layer, and the heads."""

    def __init__(self, encoder: Encoder, labels: dict[str, list[str]]) -> None:
        import torch

        self._encoder, self._labels, self._base = encoder, labels, encoder.identity
        self._heads = {
            head: torch.nn.Linear(encoder.network.config.hidden_size, len(labels[head])) for head in _LOSS_WEIGHTS
        }
        self._matrices: dict[str, Any] = {}
        # Half precision triples the speed where the processor has it, and is very slow elsewhere.
        abilities = torch.cpu.get_capabilities() if hasattr(torch.cpu, "get_capabilities") else {}
        self._is_halved = abilities.get("avx512_bf16", False)
        encoder.network.to(torch.bfloat16 if self._is_halved else torch.float32)
        encoder.network.set_attn_implementation("eager")  # The fused kernel's gradient is slow on short messages.
        self._noise = random.Random(0)
        inner = set(encoder.network.encoder.modules())
        for name, layer in encoder.network.requires_grad_(False).named_modules():
            if layer in inner and isinstance(layer, torch.nn.Linear):
                down = (torch.randn(_RANK, layer.in_features) / layer.in_features**0.5).requires_grad_()
                up = torch.zeros(layer.out_features, _RANK, requires_grad=True)
                self._matrices |= {f"{name}.down": down, f"{name}.up": up}
                layer.register_forward_hook(lambda _, given, out, down=down, up=up: out + given[0] @ down.T @ up.T)

    def resume(self) -> None:
        """Starts from the shipped adapter. Labels that it lacks keep their random weights."""
        import torch

        arrays = adapter_arrays()
        for name, matrix in self._matrices.items():
            matrix.data = torch.from_numpy(arrays[name])
        for head, earlier in json.loads(str(arrays["labels"])).items():
            kept = [label for label in earlier if label in self._labels[head]]
            for name, weights in self._heads[head].named_parameters():
                rows = torch.from_numpy(arrays[f"{head}.{name}"][[earlier.index(label) for label in kept]])
                weights.data[[self._labels[head].index(label) for label in kept]] = rows

    def fit(self, batches: Sequence[Sequence[Instance]]) -> None:
        import torch

        heads = [weights for head in self._heads.values() for weights in head.parameters()]
        groups = [{"params": list(self._matrices.values()), "lr": _RATE}, {"params": heads, "lr": _HEAD_RATE}]
        optimizer = torch.optim.AdamW(groups, fused=True)
        schedule = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: min((step + 1) / (_WARM_UP * len(batches)), 1 - step / len(batches))
        )
        recent = []
        for step, batch in enumerate(batches, 1):
            loss = self._loss(batch)
            loss.backward()
            torch.nn.utils.clip_grad_norm_([*self._matrices.values(), *heads], 2.0)
            optimizer.step()
            schedule.step()
            optimizer.zero_grad()
            recent.append(loss.item())
            if step % 100 == 0:
                print(f"step {step} of {len(batches)}: loss {np.mean(recent[-100:]):.3f}", flush=True)

    def save(self, seen: Sequence[int]) -> None:
        heads = {f"{head}.{name}": w for head, layer in self._heads.items() for name, w in layer.named_parameters()}
        arrays = {name: weights.detach().half().numpy() for name, weights in (self._matrices | heads).items()}
        shipped_adapter().parent.mkdir(exist_ok=True)
        arrays["seen"] = np.array(sorted(seen), dtype=np.uint32)
        np.savez_compressed(shipped_adapter(), base=self._base, labels=json.dumps(self._labels), **arrays)

    def _blurred(self, token: Token) -> str:
        """Now and then a word is hidden, so that no one word decides. A hidden "not" would falsify the label."""
        may_hide = token.kind == "word" and not token.concepts and token.word not in NEGATORS
        return "[MASK]" if may_hide and self._noise.random() < _HIDDEN else stand_in(token)

    def _loss(self, batch: Sequence[Instance]) -> Any:
        import torch

        with torch.autocast("cpu", torch.bfloat16, enabled=self._is_halved):
            vectors, means, places = self._encoder.run([[*map(self._blurred, one.tokens)] for one in batch])
        total = 0
        for head, weight in _LOSS_WEIGHTS.items():
            cells = [(row, at, label) for row, one in enumerate(batch) for at, label in _targets(one, head).items()]
            if not cells:
                continue
            rows = [row for row, _, _ in cells]
            inputs = means[rows] if head in MESSAGE_HEADS else vectors[rows, [places[row][at] for row, at, _ in cells]]
            wanted = torch.tensor([self._labels[head].index(label) for _, _, label in cells])
            smoothing = _SMOOTHING * (head in ("intent", "mood", "role"))
            total += weight * torch.nn.functional.cross_entropy(
                self._heads[head](inputs), wanted, label_smoothing=smoothing
            )
        return total


def _targets(instance: Instance, head: str) -> dict[int, str]:
    """The labels for one head, by the index of their token."""
    if head in MESSAGE_HEADS:
        return {0: label} if (label := getattr(instance, head)) else {}
    if head == "role":
        return dict(instance.roles or {})
    return {at: label for at, label in enumerate(instance.tags if head == "tag" else instance.parts) if label}


def _checksum(example: Example | Sequence[Example]) -> int:
    return zlib.crc32(repr(example).encode())


def _batches(new: Sequence[Instance], old: Sequence[Instance], epoch: int) -> list[list[Instance]]:
    """Each new message, and as many old ones lest they be forgotten. Like lengths go together, to save padding."""
    written = [*new, *old[epoch % (stride := max(1, len(old) // len(new))) :: stride]]
    shuffler = random.Random(epoch)
    variants = [variant for number, one in enumerate(written) for variant in name_variants(one, number + epoch)]
    recombined = Recombiner([*new, *old], epoch).sample(int(_RECOMBINED * len(written)))
    instances = [one for one in (*written, *variants[::2], *recombined) if one.tokens]
    instances.sort(key=lambda one: len(one.tokens) + 4 * shuffler.random())
    batches = [instances[start : start + _BATCH] for start in range(0, len(instances), _BATCH)]
    shuffler.shuffle(batches)
    return batches


def train_adapter(epochs: int, resume: bool) -> None:
    """Writes the adapter and the heads."""
    import torch

    torch.manual_seed(0)
    written = [*map(label_example, examples()), *map(label_whole_message, whole_messages())]
    intents = sorted({example.intent for example in examples()})
    labels = {
        "intent": intents,
        "part": [REMARK, *intents],
        "mood": [STATES, *MOODS],
        "tag": [MEANT, ASIDE, *QUALIFIERS],
        "role": sorted({role for one in written for role in (one.roles or {}).values()}),
    }
    adapter = _Adapter(Encoder(from_hub(DEFAULT_MODEL)), labels)
    checksums, seen = [*map(_checksum, examples()), *map(_checksum, whole_messages())], set()
    if resume:
        adapter.resume()
        seen = set(adapter_arrays()["seen"].tolist())
    new = [one for one, checksum in zip(written, checksums, strict=True) if checksum not in seen]
    old = [one for one, checksum in zip(written, checksums, strict=True) if checksum in seen]
    if not new:
        raise SystemExit("The adapter has been trained on every message already.")
    adapter.fit([batch for epoch in range(epochs) for batch in _batches(new, old, epoch)])
    adapter.save(checksums)


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("part", choices=("words", "adapter"))
    options.add_argument("epochs", nargs="?", type=int, default=8)
    options.add_argument("--resume", action="store_true", help="teach the shipped adapter the messages that are new")
    chosen = options.parse_args()
    if chosen.part == "words":
        WordReader.train(examples()).save(shipped_words())
    else:
        train_adapter(chosen.epochs, chosen.resume)
