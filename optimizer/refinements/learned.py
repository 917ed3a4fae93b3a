"""What an answer to "A or B?" teaches."""

from typing import Literal

from optimizer.refinements.base import Refinement


class Learned(Refinement):
    kind: Literal["learned"] = "learned"
