"""Numerical methods that know no physics, for the models and for the master that couples FMUs.

Like the physics, this stays compilable.
"""

import math
from dataclasses import dataclass

MOST_PARTS = 512
TOLERANCE = 0.01  # [K]
SECANT_ROUNDS = 10
MOST_ROUNDS = 80


def count_of(pace: float, duration: float) -> int:
    """Return the number of equal parts of `duration` s that keeps up a pace [1/s], if practical.

    Our own: ⌈pace·duration⌉ between 1 and `MOST_PARTS`, which bounds the work of a step.
    """
    needed = pace * duration - 1e-9  # so that rounding adds no part
    return 1 if needed <= 1.0 else math.ceil(min(needed, MOST_PARTS))


@dataclass(slots=True)
class Search:
    """A search for the temperature that is its own answer, such as a collector loop's return.

    The loop's heat falls with its inlet, and the tank's return rises with the heat, so the solution
    lies between any guess and the answer to it. The pump's threshold is a jump, so the secant is
    kept inside that bracket.
    """

    guess: float = 0.0
    rounds: int = 0
    low: float = 0.0
    high: float = 0.0
    last_guess: float = 0.0
    last_miss: float = 0.0


def begin_search(search: Search, guess: float) -> None:
    """Start from a first guess [K], with no bracket yet."""
    search.guess = guess
    search.rounds = 0
    search.low = -math.inf
    search.high = math.inf


def is_settled(search: Search, answer: float) -> bool:
    """Take the tank's answer [K] to the guess; if they disagree, move on to a better guess.

    x' = x − f·(x − xlast)/(f − flast)
    with the guess x and its miss f = answer − x [K]. Where x' leaves the bracket, or the secant is
    slow, the bracket is halved. Our own: the standards leave the iteration open (SolTherm, VI 5.6),
    and plain substitution never settles at the pump's threshold.
    """
    guess = search.guess
    miss = answer - guess
    search.low = max(search.low, min(guess, answer))
    search.high = min(search.high, max(guess, answer))
    search.rounds += 1
    if abs(miss) < TOLERANCE or search.rounds >= MOST_ROUNDS:
        return True
    if search.high - search.low < TOLERANCE and search.low <= guess <= search.high:
        if miss < 0.0:
            return True
        if guess < search.high:
            # The pump would warm the tank past its own threshold, so it stays off.
            search.guess = search.high
        else:
            # The answer rises with the guess, as a thermosiphon's can, so that was no bracket.
            search.guess = answer
            search.high = math.inf
    elif search.rounds == 1 or search.high < search.low:
        search.guess = answer
    else:
        search.guess = 0.5 * (search.low + search.high)
        if miss != search.last_miss and search.rounds < SECANT_ROUNDS:
            secant = guess - miss * (guess - search.last_guess) / (miss - search.last_miss)
            if search.low <= secant <= search.high:
                search.guess = secant
    search.last_guess = guess
    search.last_miss = miss
    return False
