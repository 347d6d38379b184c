"""Every kind of finding reaches the reader, in the terminal and in the report."""

import re
from dataclasses import replace
from typing import get_args

import pytest

from sumo_busband.findings import Finding, FindingKind
from sumo_busband.output.report.page import plan_report, timings_report
from sumo_busband.wording.kinds import KINDS
from tests.output.report import street

pytestmark = pytest.mark.slow


def plan_with(*findings):
    return replace(street.plan(), findings=findings)


@pytest.mark.parametrize("kind", get_args(FindingKind))
def test_no_kind_of_finding_is_left_out(kind):
    plan = plan_with(Finding(kind, "B", "Worth knowing."))
    assert "Worth knowing." in plan.summary()
    assert b"Worth knowing." in plan_report(plan)
    assert b"Worth knowing." in timings_report(plan, alone=False)


def test_the_table_declares_every_kind_once():
    assert sorted(kind.name for kind in KINDS) == sorted(get_args(FindingKind))


def test_the_terminal_and_the_report_give_the_same_headings_in_the_same_order():
    plan = plan_with(*(Finding(kind, "B", "Worth knowing.") for kind in get_args(FindingKind)))
    in_terminal = re.findall(r"^(.+):\n  Worth knowing", plan.summary(), flags=re.MULTILINE)
    in_report = re.findall(r'<h3>(.+) <span class="tag">\d+</span></h3>', plan_report(plan).decode())
    assert in_terminal == in_report
    assert in_report[0] == "Warnings"
    assert "Pedestrians" in in_report
