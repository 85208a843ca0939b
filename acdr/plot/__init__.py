"""Pictures of schedules, airspaces and studies, on matplotlib. `save` writes them as PNG, SVG or PDF."""

from acdr.plot.bars import gantt, side_by_side
from acdr.plot.capacity import capacity_envelope, delay_curve
from acdr.plot.fitted import calibration
from acdr.plot.front import tradeoff
from acdr.plot.graph import alternative_graph
from acdr.plot.groups import breakdown
from acdr.plot.map import airspace_map
from acdr.plot.plans import simulation
from acdr.plot.profiles import performance_profile
from acdr.plot.runway_ladder import ladder
from acdr.plot.studies import entry_against_runway, progress
from acdr.plot.style import save

__all__ = [
    "airspace_map",
    "alternative_graph",
    "breakdown",
    "calibration",
    "capacity_envelope",
    "delay_curve",
    "entry_against_runway",
    "gantt",
    "ladder",
    "performance_profile",
    "progress",
    "save",
    "side_by_side",
    "simulation",
    "tradeoff",
]
