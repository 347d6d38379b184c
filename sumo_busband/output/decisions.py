"""A decision as a table of its candidates."""

from sumo_busband.output.tables import table
from sumo_busband.plan import Decision, Tried
from sumo_busband.wording.decisions import REJECTIONS, STAGES
from sumo_busband.wording.words import count, signed

HEADER = ("candidate", "seeds", "bus delay", "car delay", "person delay", "against the chosen", "outcome")
SIDES = "lrrrrrl"
FOOTNOTE = "Delays are means over a candidate's own seeds. The difference in bus / person delay is on shared seeds."


def decision_text(decision: Decision) -> str:
    rows = [_row(candidate, decision.chosen) for candidate in decision.candidates]
    return f"{STAGES[decision.stage]}, in {count(decision.runs, 'run')}:\n{table(HEADER, rows, SIDES)}\n{FOOTNOTE}"


def _row(candidate: Tried, chosen: Tried | None) -> tuple[str, ...]:
    delays = [f"{delay:.1f} s" for delay in candidate.delays] if candidate.delays else ["", "", ""]
    outcome = REJECTIONS[candidate.rejected] if candidate.rejected else "chosen"
    return (candidate.name, str(len(candidate.runs)), *delays, _difference(candidate, chosen), outcome)


def _difference(candidate: Tried, chosen: Tried | None) -> str:
    compared = candidate.beside(chosen) if chosen and chosen is not candidate else None
    if compared is None:
        return ""
    own, other = compared
    return f"{signed(own.bus - other.bus)} / {signed(own.person - other.person)} s"
