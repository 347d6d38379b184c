"""What the judge of lights found, as `check`, `report` and `validate` all show it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sumo_busband.findings import Judgement
from sumo_busband.wording.catalogue import Names, sentence
from sumo_busband.wording.words import as_sentence, count

LISTED = 12
"""Messages under one heading that are shown before the reader asks for the rest."""


class Notice(NamedTuple):
    """Messages under a `heading`. They are `grave` if they are breaches."""

    heading: str
    messages: Sequence[str]
    grave: bool

    @property
    def shown(self) -> Sequence[str]:
        return self.messages[:LISTED]

    @property
    def folded(self) -> Sequence[str]:
        return self.messages[LISTED:]


def notices(judgement: Judgement | None, plan: str, names: Names) -> Iterator[Notice]:
    """`plan` is what the reader calls the plan, and is empty where the scenario's own lights were judged."""
    if judgement is None:
        return
    if breaches := judgement.breaches:
        amount = "1 breach" if len(breaches) == 1 else f"{len(breaches):,} breaches"
        signals = count(len({breach.signal for breach in breaches}), "signal")
        messages = [as_sentence(sentence(breach.finding, names)) for breach in breaches]
        yield Notice(f"Unsafe lights under {plan}: {amount} at {signals}", messages, grave=True)
    if judgement.findings:
        heading = f"SUMO does not run {plan} as it is written" if plan else "Faults in the scenario's own lights"
        yield Notice(heading, [finding.message for finding in judgement.findings], grave=False)


def notice_paragraphs(judgement: Judgement | None, plan: str, whole: bool) -> Iterator[str]:
    """For the terminal. Long lists are cut short, unless `whole` is set."""
    for notice in notices(judgement, plan, Names()):
        lines = [*(notice.messages if whole else notice.shown)]
        if notice.folded and not whole:
            lines.append(f"... and {len(notice.folded):,} more; -v lists them all.")
        yield "\n  ".join([f"{notice.heading}:", *lines])


def judgement_text(judgement: Judgement, plan: str, whole: bool) -> str:
    """What `check` prints."""
    watched = f"{count(len(judgement.signals), 'signal')} from {judgement.begin:.10g} to {judgement.end:.10g} s"
    if judgement.breaches:
        verdict = f"Watched {watched}, with no traffic."
    elif not judgement.signals:
        verdict = f"No breach: {plan} changes no signal."
    elif plan:
        verdict = f"No breach under {plan}: watched {watched}, with no traffic."
    elif judgement.findings:
        verdict = f"Watched {watched}, with no traffic. A plan that keeps these faults is not in breach for them."
    else:
        verdict = f"No fault in the scenario's own lights: watched {watched}, with no traffic."
    return "\n\n".join([*notice_paragraphs(judgement, plan, whole), verdict])
