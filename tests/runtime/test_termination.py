"""SIGTERM and its like do what Ctrl-C would do at that moment."""

import os
import signal

import pytest

from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.files.output import together, write_file
from sumo_busband.runtime.termination import termination_as_ctrl_c

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows has no SIGHUP, and no SIGTERM from outside")


@pytest.fixture
def handlers():
    """Starts from the usual handlers, whatever started the tests, and puts the earlier ones back."""
    usual = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL, signal.SIGHUP: signal.SIG_DFL}
    before = {number: signal.signal(number, handler) for number, handler in usual.items()}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("on_ctrl_c", [signal.default_int_handler, signal.SIG_IGN])
def test_files_that_were_being_written_leave_nothing_behind(tmp_path, handlers, name, on_ctrl_c):
    signal.signal(signal.SIGINT, on_ctrl_c)
    with pytest.raises(KeyboardInterrupt), termination_as_ctrl_c(), together():
        write_file(tmp_path / "plan.add.xml", "new")
        signal.raise_signal(getattr(signal, name))
    assert (list(tmp_path.iterdir()), signal.getsignal(signal.SIGTERM)) == ([], signal.SIG_DFL)


def test_a_search_ends_with_what_it_has_even_if_the_signal_comes_twice_at_once(handlers):
    budget = Budget()
    with termination_as_ctrl_c(), budget.interruptible():
        signal.raise_signal(signal.SIGTERM)
        signal.raise_signal(signal.SIGTERM)
    assert budget.interrupted


def test_a_command_under_nohup_goes_on_when_its_terminal_closes(handlers):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    budget = Budget()
    with termination_as_ctrl_c(), budget.interruptible():
        signal.raise_signal(signal.SIGHUP)
    assert not budget.interrupted
