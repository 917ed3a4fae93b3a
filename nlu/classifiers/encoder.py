"""The second reader: a sentence-transformers model, with the low-rank adapter and the heads that `make train` made."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from nlu.classifiers.dataset import label_example
from nlu.classifiers.features import stand_in, with_stand_ins
from nlu.classifiers.hub import NoWeightsError, summarise
from nlu.classifiers.labels import Scores
from nlu.classifiers.linear import softmax
from nlu.text.corpus import examples
from nlu.text.tokens import Tokens
from optimizer.locations import bundled_data

# Each head reads either the mean of a message's vectors, or the vector of each token.
MESSAGE_HEADS, TOKEN_HEADS = ("intent", "mood"), ("tag", "role", "part")
_MOST_WORD_PIECES = 128
_REMEMBERED, _LIKELIEST_PARTS = 256, 6
# For a model without an adapter: how many messages of each intent are embedded at the start, and how closely they vote.
_PROTOTYPES, _NEIGHBOURS, _NEIGHBOUR_SHARPNESS = 24, 10, 20


class Prediction(NamedTuple):
    """The probabilities that each head gives. A reader leaves empty what it has no head for."""

    intent: Scores
    mood: Scores = {}  # noqa: RUF012
    tag: Sequence[Scores] = ()
    role: Sequence[Scores] = ()
    part: Sequence[Scores] = ()


class Batch(NamedTuple):
    """The model's vectors for some messages, and where among them each token's first word piece is."""

    vectors: Any
    means: Any
    places: list[list[int]]


class Encoder:
    """Runs the model on messages whose names and figures are replaced by stock ones."""

    def __init__(self, folder: Path) -> None:
        try:
            import torch
            from sentence_transformers import SentenceTransformer
            from transformers.utils import logging

            torch.set_num_threads(1)  # Its threads wait for each other, and crawl while a solve has the cores.
            logging.set_verbosity_error()
            logging.disable_progress_bar()
            self._model = SentenceTransformer(str(folder), device="cpu", local_files_only=True).eval()
            self.network, self._tokenizer = self._model[0].auto_model, self._model.tokenizer
            self._pieces = lru_cache(20_000)(lambda word: self._tokenizer.encode(word, add_special_tokens=False))
            first, second = self.embed(["raise the price", "show me a map"])
        except Exception as error:  # Each file format fails in a way of its own.
            raise NoWeightsError(f"the model in {folder} did not load ({summarise(error)})") from error
        if np.allclose(first, second, atol=1e-4):
            raise NoWeightsError(f"the model in {folder} cannot tell sentences apart")

    @property
    def identity(self) -> str:
        """The same for the same weights, wherever they are kept."""
        sample = b"".join(weights.detach().flatten()[:64].numpy().tobytes() for weights in self.network.parameters())
        return hashlib.sha256(sample).hexdigest()[:24]

    def embed(self, sentences: Sequence[str]) -> np.ndarray:
        return self._model.encode(list(sentences), batch_size=64, normalize_embeddings=True, show_progress_bar=False)

    def run(self, messages: Sequence[Sequence[str]]) -> Batch:
        """Each message is a list of words, as `stand_in` gives them."""
        import torch

        rows, places = [], []
        for message in messages:
            row, starts = [self._tokenizer.cls_token_id], []
            for word in message:
                starts.append(min(len(row), _MOST_WORD_PIECES))
                row += self._pieces(word)
            rows.append(torch.tensor([*row[:_MOST_WORD_PIECES], self._tokenizer.sep_token_id]))
            places.append(starts)
        pieces = torch.nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=self._tokenizer.pad_token_id)
        mask = pieces != self._tokenizer.pad_token_id
        vectors = self.network(input_ids=pieces, attention_mask=mask).last_hidden_state.float()
        return Batch(vectors, (vectors * mask[..., None]).sum(1) / mask.sum(1, keepdim=True), places)


class TunedReader:
    """The default model, with the adapter added into its weights so that it costs no time."""

    def __init__(self, encoder: Encoder, arrays: Mapping[str, np.ndarray]) -> None:
        import torch

        self._encoder = encoder
        self._labels = {head: np.array(labels) for head, labels in json.loads(str(arrays["labels"])).items()}
        self._heads = {head: (arrays[f"{head}.weight"].T, arrays[f"{head}.bias"]) for head in self._labels}
        self._remembered: dict[tuple[str, ...], Prediction] = {}
        for name, layer in encoder.network.named_modules():
            if f"{name}.up" in arrays:
                up, down = (torch.from_numpy(arrays[f"{name}.{half}"]).float() for half in ("up", "down"))
                layer.weight.data = layer.weight.data + up @ down

    def predict(self, messages: Sequence[Tokens]) -> list[Prediction]:
        """A clause is asked about several times while its message is read, so the last answers are kept."""
        import torch

        if len(self._remembered) > _REMEMBERED:
            self._remembered.clear()
        keys = [tuple(map(stand_in, tokens)) for tokens in messages]
        if new := [key for key in dict.fromkeys(keys) if key not in self._remembered]:
            with torch.inference_mode():
                vectors, means, places = self._encoder.run(new)
            for row, key in enumerate(new):
                of_tokens = vectors[row].numpy()[places[row]]
                self._remembered[key] = Prediction(
                    self._apply("intent", means[row].numpy()),
                    self._apply("mood", means[row].numpy()),
                    *([self._apply(head, vector) for vector in of_tokens] for head in TOKEN_HEADS),
                )
        return [self._remembered[key] for key in keys]

    def _apply(self, head: str, vector: np.ndarray) -> Scores:
        weights, bias = self._heads[head]
        scores = vector @ weights + bias
        kept = np.argsort(scores)[-_LIKELIEST_PARTS:] if head == "part" else slice(None)
        return softmax(self._labels[head][kept].tolist(), scores[kept])


class NeighbourReader:
    """Any other model, as it comes: the nearest training messages vote on the intent."""

    def __init__(self, encoder: Encoder) -> None:
        by_intent = defaultdict(list)
        for example in examples():
            by_intent[example.intent].append(example)
        chosen = [one for listed in by_intent.values() for one in listed[:: -(-len(listed) // _PROTOTYPES)]]
        self._encoder, self._intents = encoder, [one.intent for one in chosen]
        self._vectors = encoder.embed([with_stand_ins(label_example(one).tokens) for one in chosen])

    def predict(self, messages: Sequence[Tokens]) -> list[Prediction]:
        predictions = []
        for nearness in self._encoder.embed([with_stand_ins(tokens) for tokens in messages]) @ self._vectors.T:
            nearest = np.argsort(nearness)[-_NEIGHBOURS:]
            votes = np.exp(_NEIGHBOUR_SHARPNESS * nearness[nearest])
            scores = dict.fromkeys(self._intents, 0.0)
            for index, vote in zip(nearest, votes / votes.sum(), strict=True):
                scores[self._intents[index]] += float(vote)
            predictions.append(Prediction(scores))
        return predictions


def shipped_adapter() -> Path:
    """Where `make train` leaves the adapter and the heads."""
    return bundled_data() / "trained" / "adapter.npz"


@cache
def adapter_arrays() -> dict[str, np.ndarray]:
    """The shipped adapter and heads, with their labels and the identity of the model that they fit."""
    try:
        with np.load(shipped_adapter()) as stored:
            return {name: one.astype(np.float32) if one.dtype == np.float16 else one for name, one in stored.items()}
    except Exception as error:  # A file is damaged in many ways.
        raise NoWeightsError(f"{shipped_adapter()} is unreadable ({summarise(error)})") from error


def second_reader(folder: Path) -> TunedReader | NeighbourReader:
    """The adapter fits only the weights that it was trained on."""
    encoder, arrays = Encoder(folder), adapter_arrays()
    return TunedReader(encoder, arrays) if encoder.identity == arrays["base"] else NeighbourReader(encoder)
