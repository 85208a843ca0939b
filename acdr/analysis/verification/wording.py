"""The sentence that says what was confirmed."""

from acdr.analysis.verification.findings import Verification
from acdr.checker.flights import Question
from acdr.model.objectives import Criterion
from acdr.model.result import Value


def amount(criterion: Criterion, figure: Value | None) -> str:
    return f"{figure:.12g}{' s' * criterion.in_seconds}{' kg' * criterion.in_kilograms}"


def sentence(found: Verification, question: Question, value: Value | None) -> str:
    """`value` is that of the better schedule if there is one, and else that of the result's own."""
    criterion, sizes = question.criterion, [len(witness.flights) for witness in found.witnesses]
    label = "number of late flights" if criterion.has_threshold else criterion.label
    among = "" if question.cap is None else f" with a maximum delay of {question.cap} s"
    least = f"the least {label}{among}"
    if found.better is not None:
        claim = "that there is none" if found.claimed is None else f"a bound of {amount(criterion, found.claimed)}"
        better = f"a valid schedule{among} has a {label} of {amount(criterion, value)}"
        return f"Refuted: {better}, where the result claims {claim}."
    because = f"{sum(sizes)} flight{'s' * (sum(sizes) != 1)} alone"
    because += f", in {len(sizes)} disjoint sets," if len(sizes) > 1 else ""
    if found.confirmed_bound is None:
        return f"Confirmed: there is no schedule, because {because} can have none."
    if found.claimed is None:
        return "Open: no witness for the claim that there is no schedule was confirmed in the time given."
    bound = amount(criterion, found.confirmed_bound)
    reason = f", because {because} cannot do better" if sizes else ""
    valid = "the schedule is valid, and " if value is not None and question.cap is None else ""
    if found.verdict == "open":
        rest = f"The claimed {amount(criterion, found.claimed)} was neither confirmed nor refuted in the time given"
        return f"Open: {valid}{least} is at least {bound}{reason}. {rest}."
    if value == found.confirmed_bound:
        return f"Confirmed: {valid}{least} is {bound}{reason}."
    return f"Confirmed: {valid}{least} is at least {bound}{reason}. No more is claimed."
