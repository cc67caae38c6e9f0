"""How much a search may try before it gives up."""

import time

from rectreport.core.errors import BudgetError

UNDECIDED = "A layout may or may not exist."


class Budget:
    def __init__(self, candidates: float, seconds: float) -> None:
        self._candidates, self._seconds = candidates, seconds
        self._left, self._deadline = candidates, time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def require(self, candidates: float) -> None:
        """Refuse at once what could not be finished."""
        if candidates > self._left:
            raise BudgetError(
                f"This needs more than the budget of {self._candidates:,} candidates. {UNDECIDED}"
            )
        if not self.seconds_left:
            raise self.out_of_time()

    def spend(self, candidates: float = 1) -> None:
        self.require(candidates)
        self._left -= candidates

    def out_of_time(self) -> BudgetError:
        return BudgetError(f"The time limit of {self._seconds:g} s ran out. {UNDECIDED}")
