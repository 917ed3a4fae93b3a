"""All-units price breaks and minimum orders. The band is agreed before the scenario is known."""

from collections import defaultdict

import numpy as np

from optimizer.keys import Band
from optimizer.model.base import Model


def add_price_breaks(model: Model) -> None:
    """Σ in_band ≤ chosen for each supplier and item;  start × in_band ≤ shipped in the band ≤ end × in_band."""
    volumes, one_off = model.volumes, model.problem.one_off_costs
    bands_of: dict[tuple[str, str], list[Band]] = defaultdict(list)
    for band in model.network.in_band:
        bands_of[band.supplier, band.item].append(band)
    for (supplier, item), bands in bands_of.items():
        # An item whose suppliers are counted, or that has tooling to pay, needs the choice even without a break.
        if len(bands) > 1 or bands[0].start > 0 or item in volumes.counts or (supplier, item) in one_off:
            choices = [model.choice() for _ in bands]
            model.in_band.update(zip(bands, choices, strict=True))
            model.require(sum(choices) <= model.chosen[supplier])

    for band, lanes in model.network.in_band.items():
        if band.start > 0:
            _add_minimum(model, band)
        if band in model.network.band_ends:
            agreed = model.agreement(band)
            most = np.minimum(volumes.band_most(band), 2 * volumes.lane_most[:, lanes].sum(axis=1).max() or 1.0)
            for scenario in model.scenarios:
                model.limits.append((scenario.require(scenario.shipped(lanes) <= scenario.of(most) * agreed), lanes))


def _add_minimum(model: Model, band: Band) -> None:
    """Nobody is held to a minimum order that a chosen supplier upstream has put out of reach."""
    least = model.volumes.band_least(band)
    losses = {name: 1 - model.volumes.working(name) for name in model.network.upstream(*band[:2])}
    eased = {name: least * lost for name, lost in losses.items() if lost.any()}
    model.held_in_reserve |= set(eased)
    for scenario in model.scenarios:
        waived = sum(scenario.of(units) * model.chosen[name] for name, units in eased.items())
        scenario.require(
            scenario.shipped(model.network.in_band[band]) >= scenario.of(least) * model.agreement(band) - waived
        )
