"""A collector's incidence angle modifiers, from the forms in which certificates state them."""

import math

import numpy as np

from sunbench_fmu.physics.collector import balance
from sunbench_profiles.climates import Series

from ...notices import Kind, Notice
from .entries import Entries

SINGLE, B0, B1, TABLE, ACROSS, ALONG, ANGLES, DIFFUSE, ETA0, HEMISPHERICAL = (
    f"collector.{key}"
    for key in (
        *("iam_50", "b0", "b1", "beam_modifiers", "transversal_modifiers"),
        *("longitudinal_modifiers", "modifier_angles_deg", "diffuse_modifier", "eta0", "eta0_hem"),
    )
)
DIRECTION = "collector.tube_direction"
TABLE_DEG = np.arange(10.0, 91.0, 10.0)
LAST_FITTED_DEG = 60.0  # SRCC's equation holds up to here
LOWEST_B0 = -5.0
# −b1/b0 of the tubes in SRCC's ratings 2012019C and 2012033A is 0.69 and 0.675.
TUBE_BEND = 0.68
DIFFUSE_SHARE = 0.15  # of the irradiance that η0,hem refers to (ISO 9806:2017, recalled)
RISING = Notice(
    Kind.APPROXIMATED,
    "collector.b0 is negative, so the beam modifier rises above 1, as across tubes. If the sheet "
    "writes K = 1 + b0·(1/cos θ − 1), change the sign. Without collector.b1 the modifier is taken "
    "to bend back as that of usual tubes. This may overstate the yield; a table of modifiers "
    "settles it.",
)


def _slant(angle_deg: Series | float) -> Series:
    return np.asarray(1 / np.cos(np.radians(angle_deg)) - 1)


def table_of_equation(b0: float, b1: float, eta0: float) -> Series:
    """Return the beam modifiers at 10° to 90° for K = 1 − b0·S − b1·S², with S = 1/cos θ − 1.

    Beyond 60° they fall in a straight line to 0. Our own limits: a slanting beam gives no more
    power than a normal one, and no more than it brings.
    """
    slant = _slant(np.minimum(TABLE_DEG, LAST_FITTED_DEG))
    fitted = np.clip(1 - (b0 + b1 * slant) * slant, 0, np.minimum(1 + slant, 1 / eta0))
    return np.asarray(fitted * np.minimum((90 - TABLE_DEG) / (90 - LAST_FITTED_DEG), 1))


def diffuse_modifier(collector: balance.Collector) -> float:
    """Return Kd = ∫ Kb(θ)·sin 2θ dθ, the beam modifier's mean over an evenly bright sky.

    For tubes, Kb is also averaged over the beam's directions φ, with tan θT = tan θ·sin φ.
    """
    is_biaxial = collector.optics == balance.BY_TWO_TABLES
    shares = np.sin(np.radians(np.arange(5, 90, 10))).tolist() if is_biaxial else [0.0]
    total, step = 0.0, math.radians(1)
    for degree in range(90):
        angle = collector.incidence_angle = (degree + 0.5) * step
        for share in shares:
            collector.transversal_angle = math.atan(math.tan(angle) * share)
            total += balance.beam_modifier(collector) * math.sin(2 * angle) * step
    return total / len(shares)


def _at_every_ten_degrees(entries: Entries, key: str) -> Series:
    values = entries.numbers(key)
    angles = entries.numbers(ANGLES) if entries.has(ANGLES) else TABLE_DEG.tolist()
    if sorted(set(angles)) != angles:
        raise entries.refusal(ANGLES, "should rise from each angle to the next")
    if len(values) != len(angles):
        cause = f"has {len(values)} values for {len(angles)} angles; modifier_angles_deg names them"
        raise entries.refusal(key, cause)
    known = {0.0: 1.0, 90.0: 0.0} | dict(zip(angles, values, strict=True))
    return np.asarray(np.interp(TABLE_DEG, *zip(*sorted(known.items()), strict=True)))


def _two_tables(entries: Entries) -> Series | None:
    """Bring both tables to every 10°. Return a flat plate's one table, which is printed twice."""
    entries.require(ALONG, ACROSS)
    across, along = (_at_every_ten_degrees(entries, key) for key in (ACROSS, ALONG))
    is_flat = (across == along).all() and not entries.has(DIRECTION)
    if is_flat and 0 <= along.min() <= along.max() <= 2:  # or else it is refused by its own name
        return across
    if entries.has(ANGLES):
        for key, table in ((ACROSS, across), (ALONG, along)):
            entries.store(key, table.round(4).tolist(), entries.rank(key))
        entries.drop(ANGLES)
    entries.assume(DIRECTION, "vertical")
    return None


def _table(entries: Entries, form: str | None) -> Series | None:
    """Return the table that stands in for a form which the model lacks."""
    if form == ACROSS:
        return _two_tables(entries)
    if form == TABLE and entries.has(ANGLES):
        return _at_every_ten_degrees(entries, TABLE)
    b0 = entries.number(B0, math.nan, LOWEST_B0, 1)
    if form == B0 and (b0 < 0 or (b0 >= 0 and entries.has(B1))):
        if not entries.has(B1):
            entries.notices.append(RISING)
        b1 = entries.number_or_assume(B1, -TUBE_BEND * b0)
        return table_of_equation(b0, b1, entries.number(ETA0, 0.5, 0.01, 1))
    return None


def _assume_diffuse_modifier(entries: Entries) -> None:
    collector = balance.Collector(optics=balance.BY_B0, b0=entries.number(B0, 0, 0, 1))
    if entries.has(TABLE):
        table = _at_every_ten_degrees(entries, TABLE).clip(0, 2)
        collector = balance.Collector(optics=balance.BY_TABLE, beam_modifiers=table.tolist())
    if entries.has(ACROSS):
        across, along = (_at_every_ten_degrees(entries, key).clip(0, 3) for key in (ACROSS, ALONG))
        collector = balance.Collector(optics=balance.BY_TWO_TABLES, beam_modifiers=along.tolist())
        collector.transversal_modifiers = across.tolist()
    entries.assume(DIFFUSE, min(round(diffuse_modifier(collector), 3), 2))


def modifiers(entries: Entries) -> None:
    """Leave one of the model's forms of modifier, and the η0 that belongs to it."""
    forms = (SINGLE, B0, TABLE, ACROSS)
    # Set over beam modifiers and their Kd, it could be meant for the beam or for all irradiance.
    if entries.rank(SINGLE) > max(entries.rank(DIFFUSE), entries.rank(*forms[1:])):
        for key in (key for key in forms[1:] if entries.has(DIFFUSE)):
            if entries.has(key) and key not in entries.derived:
                raise entries.refusal(SINGLE, f"cannot stand beside {key} and its diffuse_modifier")
    form = entries.choose(*forms)
    rank = entries.rank(*forms)
    # What belongs to a form that was overridden goes with it.
    belonging = {B1: [B0], ALONG: [ACROSS], DIRECTION: [ACROSS], ANGLES: [TABLE, ACROSS]}
    for key, owners in belonging.items():
        if form not in owners and entries.rank(key) >= rank:
            entries.require(owners[0], key)
    if form != ACROSS:
        entries.drop(ALONG, DIRECTION)
    if form == SINGLE and entries.has(DIFFUSE):
        # Beside Kd, a certificate's K(50°) is the beam's alone.
        if not 0.45 <= (modifier := entries.number(SINGLE, 0)) <= 2:
            raise entries.refusal(SINGLE, "should be 0.45 to 2 beside diffuse_modifier")
        entries.drop(SINGLE)
        entries.store(form := B0, float((1 - modifier) / _slant(50)), rank)
        if modifier > 1:
            entries.store(B1, 0.0, rank)
    if (table := _table(entries, form)) is not None:
        entries.drop(B0, ANGLES, ACROSS, ALONG)
        entries.store(TABLE, table.round(4).tolist(), rank)
    if form not in (None, SINGLE) and not entries.has(DIFFUSE):
        _assume_diffuse_modifier(entries)
    if entries.has(HEMISPHERICAL):
        share = 1 - DIFFUSE_SHARE * (1 - entries.number(DIFFUSE, 1, 0, 2))
        entries.derive(ETA0, entries.number(HEMISPHERICAL, 0) / share, HEMISPHERICAL)
