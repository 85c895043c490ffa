"""A program written against the release keeps working: all that interface.yaml lists is still on offer."""

import ast
from pathlib import Path

import pytest
import yaml

import epflib as epf
from epflib import cli
from scripts import list_interface as today

RELEASED = yaml.safe_load(Path(__file__).with_name("interface.yaml").read_text("utf-8"))


class Signature:
    def __init__(self, text):
        parsed = ast.parse(f"def f{text}: pass").body[0].args
        self.positions = [argument.arg for argument in parsed.posonlyargs + parsed.args]
        self.keywords = {argument.arg for argument in parsed.args + parsed.kwonlyargs}
        self.open_ends = {end for end in ("vararg", "kwarg") if getattr(parsed, end)}
        defaults = [*zip(self.positions[::-1], parsed.defaults[::-1])]
        defaults += zip([argument.arg for argument in parsed.kwonlyargs], parsed.kw_defaults)
        self.defaults = {name: ast.unparse(value) for name, value in defaults if value}
        self.required = {*self.positions, *self.keywords} - set(self.defaults)


def serves(now, then):
    """Whether every call that fitted the signature `then` means the same under `now`."""
    if not (now.startswith("(") and then.startswith("(")):
        return now == then
    new, old = Signature(now), Signature(then)
    return (
        new.positions[: len(old.positions) if "vararg" not in old.open_ends else None] == old.positions
        and new.keywords >= old.keywords
        and new.open_ends >= old.open_ends
        and new.defaults.items() >= old.defaults.items()
        and new.required <= old.required
    )


def flag_serves(now, then):
    return (
        now["values"] in (then["values"], "any")
        and now.get("default") == then.get("default")
        and now.get("required", False) <= then.get("required", False)
        and now.get("repeatable", False) >= then.get("repeatable", False)
        and ("choices" not in now or ("choices" in then and set(now["choices"]) >= set(then["choices"])))
    )


def differences(now, then, still_serves, prefix=""):
    for name, promised in then.items():
        if name not in now:
            yield f"{prefix}{name} is gone"
        elif not still_serves(now[name], promised):
            yield f"{prefix}{name} was {promised} and is {now[name]}"


def python_breaks():
    for name, promised in RELEASED["python"].items():
        try:
            yield from differences({name: today.describe(today.resolve(name))}, {name: promised}, serves)
        except (AttributeError, ImportError):
            yield f"{name} is gone"


def model_breaks():
    return differences(today.models(), RELEASED["models"], serves)


def data_set_breaks():
    return (f"{name} is gone" for name in RELEASED["data sets"] if name not in today.data_sets())


def command_breaks():
    commands = today.commands()
    for command, promised in RELEASED["commands"].items():
        flags = commands.get(command, {})
        yield from differences(flags, promised, flag_serves, f"{command} ")
        yield from (f"{command} now needs {f}" for f in flags if f not in promised and flags[f].get("required"))


def notebook_breaks():
    def takes(now, then):
        return now == then or (now, then) == ("float", "int")

    notebooks = today.notebooks()
    for notebook, promised in RELEASED["notebooks"].items():
        yield from differences(notebooks.get(notebook, {}), promised, takes, f"{notebook} ")


@pytest.mark.parametrize("breaks", [python_breaks, model_breaks, data_set_breaks, command_breaks, notebook_breaks])
def test_all_that_was_released_is_still_offered(breaks):
    assert list(breaks()) == []


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("(a, b=1, *, c=2)", True),
        ("(a, b=1, d=0, *, e=0, c=2, **more)", True),
        ("(a=0, b=1, c=2)", True),
        ("(a, d=0, b=1, *, c=2)", False),
        ("(renamed, b=1, *, c=2)", False),
        ("(a, /, b=1, *, c=2)", False),
        ("(a, *, b=1, c=2)", False),
        ("(a, b=5, *, c=2)", False),
        ("(a, b, *, c=2)", False),
        ("(a, b=1)", False),
        ("(a, b=1, *, c=2, d)", False),
        ("value", False),
    ],
)
def test_only_optional_additions_keep_a_signature(now, fits):
    assert serves(now, "(a, b=1, *, c=2)") == fits


def test_breaks_in_the_library_are_caught(monkeypatch):
    monkeypatch.delattr(epf.Market, "hourly")
    monkeypatch.setattr(epf.scores, "mae", lambda renamed: 0)
    monkeypatch.delattr("epflib.book.notebook.Book.say")
    monkeypatch.delitem(epf.models.MODELS, "naive")
    broken = {line.split()[0] for line in [*python_breaks(), *model_breaks()]}
    assert broken >= {"epflib:Market.hourly", "epflib.scores:mae", "epflib.book.notebook:Book.say", "naive"}


@pytest.mark.parametrize(
    ("flag", "fact", "value"),
    [("--cache", "opts", ["--store"]), ("--jobs", "default", 3), ("--tz", "required", True), ("-p", "multiple", False)],
)
def test_a_changed_flag_is_caught(monkeypatch, flag, fact, value):
    (option,) = (option for option in cli.commands.commands["backtest"].params if flag in option.opts)
    monkeypatch.setattr(option, fact, value)
    assert any(line.startswith(f"epf backtest {flag} ") for line in command_breaks())


def test_a_lost_or_retyped_notebook_parameter_is_caught(monkeypatch):
    notebooks = today.notebooks()
    notebooks["00_start_here"]["tz"] = "list"
    del notebooks["01_troncoso2002"]["k"]
    monkeypatch.setattr(today, "notebooks", lambda: notebooks)
    assert set(notebook_breaks()) >= {"00_start_here tz was str and is list", "01_troncoso2002 k is gone"}
