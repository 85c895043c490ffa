import sys
from itertools import count

import pytest
from toy import toy_market

import epflib as epf
from epflib.engine import progress
from epflib.engine.workers import Workers
from epflib.models import Naive


@pytest.fixture(autouse=True)
def in_a_script(monkeypatch):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    for variable in ("EPF_TERMINAL", "EPF_RESUME"):
        monkeypatch.delenv(variable, raising=False)


def said(capsys, tasks=5, **options):
    Workers(**options).map(abs, range(tasks), "step")
    return capsys.readouterr().err


def each_task_takes(monkeypatch, seconds):
    monkeypatch.setattr(progress, "monotonic", count(0, seconds).__next__)


def test_a_log_gets_nothing_unless_progress_is_asked_for(capsys, monkeypatch):
    each_task_takes(monkeypatch, 100)
    assert not said(capsys) and not said(capsys, progress=False)


def test_a_quick_step_says_nothing(capsys, monkeypatch):
    each_task_takes(monkeypatch, 0.1)
    assert not said(capsys, progress=True)


def test_a_log_gets_one_plain_line_for_a_slow_backtest(capsys, monkeypatch):
    each_task_takes(monkeypatch, 3)
    market = toy_market()
    epf.backtest(Naive(), market, market.days[20], market.days[47], progress=True)
    assert capsys.readouterr().err == "naive: 28 of 28 days after 6 s\n"


def test_a_long_step_adds_a_line_each_minute(capsys, monkeypatch):
    each_task_takes(monkeypatch, 30)
    assert said(capsys, progress=True).splitlines() == [
        "step: 2 of 5 tasks after 60 s",
        "step: 4 of 5 tasks after 120 s",
        "step: 5 of 5 tasks after 150 s",
    ]


@pytest.mark.parametrize(
    ("in_a_kernel", "variables", "has_a_bar"),
    [
        (True, {}, True),
        (True, {"EPF_RESUME": "cache"}, False),
        (True, {"EPF_RESUME": "cache", "EPF_TERMINAL": "1"}, True),
        (True, {"EPF_RESUME": "cache", "EPF_TERMINAL": ""}, False),
        (False, {}, False),
    ],
)
def test_a_kernel_has_a_bar_unless_the_runner_writes_to_a_log(capsys, monkeypatch, in_a_kernel, variables, has_a_bar):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    if in_a_kernel:
        monkeypatch.setitem(sys.modules, "ipykernel", object())
    for variable, value in variables.items():
        monkeypatch.setenv(variable, value)
    text = said(capsys, progress=True)
    assert ("\r" in text, "5 of 5 tasks" in text) == (has_a_bar, not has_a_bar)


def test_a_terminal_has_a_bar_by_default(capsys, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "0/5" in said(capsys)
