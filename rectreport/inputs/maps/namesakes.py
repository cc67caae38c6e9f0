"""Features that share an id: the islands of one region, or two regions with one name."""

from collections.abc import Mapping, Sequence

import numpy as np

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.maps.features import Feature
from rectreport.inputs.maps.land import FAR_OFF
from rectreport.inputs.maps.naming import ROW_NUMBER, Naming, is_measurement
from rectreport.inputs.reading import Reading
from rectreport.inputs.remedies import advice, guessed

COMPARABLE = 0.3
"""A part under this share of the widest part's width is an outlier, not a rival."""


def report_shared_ids(
    members: Mapping[str, list[int]],
    features: Sequence[Feature],
    naming: Naming,
    source: str,
    reading: Reading,
) -> None:
    shared = {id: its for id, its in members.items() if len(its) > 1}
    if not shared:
        return
    said = guessed(f"{source}: features that share an id are one region: {listing(shared)}", "id")
    reading.guesses.append(said)
    telling = {
        name: column
        for name, column in naming.columns.items()
        if not ROW_NUMBER.fullmatch(name) and not is_measurement(name, column)
    }
    doubtful = {}
    for id, its in shared.items():
        differing = [name for name, it in telling.items() if len({it[k] for k in its} - {""}) > 1]
        is_name = id == naming.names[its[0]]
        if naming.is_guessed:
            is_contradicted = bool(differing) and (naming.id_property is not None or is_name)
            is_doubtful = is_contradicted or (is_name and _lie_apart([features[k] for k in its]))
        else:
            is_doubtful = is_name and bool(differing) and _lie_apart([features[k] for k in its])
        if is_doubtful:
            reason = (
                f"they differ in {listing(differing, 3)}" if differing else "they lie far apart"
            )
            doubtful[id] = f"{quoted(id)} ({len(its)} features; {reason})"
    if doubtful:
        unique = [name for name, it in telling.items() if len(set(it)) == len(it)]
        reading.warnings.append(
            f"{source}: what may be different regions are drawn as one, as they share an id: "
            f"{listing(doubtful.values(), 4)}. "
            + advice("Set {id} to a property that is the same only within a region")
            + f"{f', such as {listing(unique, 3)}' if unique else ''}."
        )


def _lie_apart(features: Sequence[Feature]) -> bool:
    """Whether a sizeable one is far from all the other sizeable ones, going by their bounds."""
    shells = [np.concatenate([rings[0] for rings in it.polygons]) for it in features]
    lows, highs = (np.array([end(it, axis=0) for it in shells]) for end in (np.min, np.max))
    widths = np.sqrt((highs - lows).prod(axis=1))
    largest = np.argsort(-widths)[:50]
    largest = largest[widths[largest] >= COMPARABLE * widths.max()]
    lows, highs = lows[largest], highs[largest]
    gaps = np.maximum(lows[:, None] - highs, lows - highs[:, None]).max(axis=2)
    np.fill_diagonal(gaps, np.inf)
    return len(largest) > 1 and bool(gaps.min(axis=1).max() > FAR_OFF * widths.max())
