"""Tiny cases in which the further rules bind, with the settings to solve them under."""

import csv
from functools import cache
from itertools import count
from random import Random
from typing import NamedTuple

import acdr
from acdr.cases.sample_rules import FURTHER_RULES
from acdr.cases.samples import tiny
from acdr.model.objectives import OBJECTIVES
from acdr.model.terms import ROUTE_SETS
from tests.support import CASES
from tests.support.brute_force import brute_force

PATIENCE = 12
MIXES = {"none": (), **{rule: (rule,) for rule in FURTHER_RULES}, "some": None, "all": tuple(FURTHER_RULES)}
# Where `binding` ends its longer searches. Starting there saves the brute force on the draws that it would pass over.
FIRST_SEEDS = {
    ("dependent-runways", "cost", True): 10,
    ("fix-spacing", "max", False): 16,
    ("position-shift", "max", False): 23,
    ("holding-capacity", "max-then-total", True): 12,
    ("holding-capacity", "max", True): 12,
    ("holding-capacity", "makespan", True): 12,
    ("holding-capacity", "late", True): 13,
    ("holding-capacity", "fuel", True): 12,
    ("conditions", "late", True): 4,
    ("conditions", "squares", True): 8,
    ("conditions", "max", False): 13,
    ("some", "squares", True): 2,
    ("all", "max", True): 2,
    ("all", "fuel", True): 13,
}


class Draw(NamedTuple):
    instance: acdr.Instance
    model: int
    objective: str
    routes: str
    threshold: int

    @property
    def settings(self):
        return {"objective": self.objective, "routes": self.routes, "threshold": self.threshold}

    def reference(self, routes=None):
        return brute_force(self.instance, self.model, self.objective, routes or self.routes, (), self.threshold)


def draw(seed, mix, objective):
    rng = Random(f"{seed} {mix} {objective}")
    rules = rng.sample(list(FURTHER_RULES), rng.randint(2, 4)) if MIXES[mix] is None else MIXES[mix]
    instance = tiny(rng.randrange(10**6), rng.choice((4, 4, 5)), rng.random() < 0.2, rules)
    threshold = rng.choice((0, 1, 3)) if OBJECTIVES[objective].first.has_threshold else 0
    return Draw(instance, rng.choice((1, 2, 2)), objective, rng.choice(("all", *ROUTE_SETS)), threshold)


def without_rules(instance):
    plain = {"holding": {"capacity": None}, "runway": {"fix_separation": {}}, "segment": {}}
    resources = tuple(r.replace(**plain[r.kind]) for r in instance.airspace.resources)
    return instance.replace(
        airspace=instance.airspace.replace(resources=resources, dependencies=(), conditions={}),
        flights=tuple(flight.replace(window=None, after=None) for flight in instance.flights),
        max_shift=None,
        periods=(),
    )


def binds(drawn):
    """Whether a method that ignored the rules would get another answer. Without rules, whether there is a conflict."""
    bare = without_rules(drawn.instance)
    if bare == drawn.instance:
        return bool(drawn.reference().value)
    return drawn.reference() != drawn._replace(instance=bare).reference()


@cache
def binding(mix, objective, feasible=True):
    """The first draw whose rules change the optimum, or else leave no schedule.

    Some rules hardly ever change some objectives, as a capacity does the makespan. After a while any draw will do.
    """
    draws = ((seed, draw(seed, mix, objective)) for seed in count(FIRST_SEEDS.get((mix, objective, feasible), 0)))
    wanted = (d for k, d in draws if (d.reference().value is not None) == feasible and (k >= PATIENCE or binds(d)))
    return next(wanted)


def accepted():
    """The rows of the proved answers under cases/rules."""
    with (CASES / "rules" / "expected.csv").open(newline="") as table:
        return list(csv.DictReader(table))
