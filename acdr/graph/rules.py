"""The optional rules of a problem, by the names under which a method declares that it honours them.

Slots are time windows, and spacing by fix is part of a runway's separation, so neither needs a name here.
"""

from typing import Literal

RuleName = Literal[
    "closures",
    "windows",
    "fixed-orders",
    "dependent-runways",
    "turnarounds",
    "position-shift",
    "holding-capacity",
    "conditions",
]

RULES: dict[RuleName, str] = {
    "closures": "closures",
    "windows": "time windows",
    "fixed-orders": "fixed orders",
    "dependent-runways": "dependent runways",
    "turnarounds": "turnarounds",
    "position-shift": "constrained position shifting",
    "holding-capacity": "holding capacity",
    "conditions": "conditions that change",
}
ALL_RULES = tuple(RULES)
BASIC_RULES: tuple[RuleName, ...] = ("closures", "windows", "fixed-orders")  # of a method that does not say
ROUTED_RULES: tuple[RuleName, ...] = (*BASIC_RULES, "conditions")  # a method that chooses options can choose periods
PAIR_RULES: tuple[RuleName, ...] = (*ROUTED_RULES, "dependent-runways", "turnarounds")  # all that lags can state
