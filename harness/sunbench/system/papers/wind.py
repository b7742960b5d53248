"""A collector's terms for wind and sky, from the forms in which certificates state them."""

from ...notices import Kind, Notice
from .entries import Entries

A3, A4, A6, A7 = OWN = tuple(f"collector.{key}" for key in ("a3_j_m3_k", "a4", "a6_s_m", "a7_s_m"))
ETA0, HEMISPHERICAL, A1, A2, A8, REFERENCE, SHARE = (
    f"collector.{key}"
    for key in (
        *("eta0", "eta0_hem", "a1_w_m2_k", "a2_w_m2_k2", "a8_w_m2_k4"),
        *("reference_wind_m_s", "wind_share"),
    )
)
QUASI_DYNAMIC = {"collector.c3_j_m3_k": A3, "collector.c4": A4, "collector.c6_s_m": A6}
BU, B1, B2, RATIO = STEADY = tuple(
    f"collector.{key}" for key in ("bu_s_m", "b1_w_m2_k", "b2_j_m3_k", "emittance_ratio")
)
USUAL_RATIO = 0.85  # ε/α where it was not measured (EN 12975-2, recalled)
USUAL_WIND_SHARE = 0.5  # as in Solar Keymark's ScenoCalc (recalled)
MATCHED_EXCESS = 80.0  # [K] at which a2 stands in exactly for a8


def _refuse_mixed_forms(entries: Entries) -> None:
    """Refuse terms of two forms, whose η0 and a1 hold at different winds.

    The system's own keys may be set on top of another form, and then keep its reference.
    """
    for form, others in ((QUASI_DYNAMIC, (*OWN, *STEADY)), (STEADY, OWN)):
        for key in filter(entries.has, form):
            for other in filter(entries.has, others):
                if other in STEADY or entries.rank(other) <= entries.rank(key):
                    cause = f"cannot stand beside {other.partition('.')[2]}, of another standard"
                    raise entries.refusal(key, cause)


def _steady_form(entries: Entries) -> None:
    """Convert q = η0·(1 − bu·u)·(G + ε/α·E) − (b1 + b2·u)·ΔT, by multiplying it out."""
    for key in (BU, B1, B2):
        entries.require(key, *STEADY)
    eta0 = entries.number(HEMISPHERICAL, entries.number(ETA0, 0, 0, 1))
    slope, ratio = eta0 * entries.number(BU, 0), entries.number_or_assume(RATIO, USUAL_RATIO)
    entries.derive(A1, entries.number(B1, 0), B1)
    if entries.rank(A2) < entries.rank(B1):
        entries.derive(A2, 0.0, B1)
    entries.derive(A3, entries.number(B2, 0), B2)
    entries.derive(A4, eta0 * ratio, BU, RATIO)
    entries.derive(A6, slope, BU)
    entries.derive(A7, slope * ratio, BU, RATIO)


def _fourth_order(entries: Entries) -> None:
    """Let a2 stand in for a8·ΔT⁴, which the model lacks."""
    a8, a2 = entries.number(A8, 0), entries.number(A2, -1)
    if not a8 or a2 < 0:
        return
    entries.store(A2, a2 + a8 * MATCHED_EXCESS**2, entries.rank(A2))
    text = (
        f"The model has no a8, so a2 is raised to give the same loss at {MATCHED_EXCESS:g} K above "
        f"the air. Below that it overstates the loss by at most {a8 * MATCHED_EXCESS**4 / 4:.2g} "
        "W/m², and above that it understates it."
    )
    entries.notices.append(Notice(Kind.APPROXIMATED, text))


def terms(entries: Entries) -> None:
    """Leave the terms of ISO 9806:2017, with the wind at which the curve holds."""
    _refuse_mixed_forms(entries)
    for key, own in QUASI_DYNAMIC.items():
        if entries.has(key):
            entries.derive(own, entries.number(key, 0), key)
    if any(map(entries.has, STEADY)):
        _steady_form(entries)
    if older := list(filter(entries.has, (*QUASI_DYNAMIC, BU, B2))):
        entries.derive(REFERENCE, 0.0, *older)
    if any(entries.number(key, 0) for key in (A3, A6, A7)):
        entries.assume(SHARE, USUAL_WIND_SHARE)
    _fourth_order(entries)
