"""Run the races on one core. The exit status is 1 if a target is missed or results disagree."""

import sys

import click
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.races import RACES
from epflib.book.documents import rewrite_documents
from epflib.files import ROOT, write_text


@click.command()
@click.argument("names", nargs=-1, type=click.Choice([race.__name__ for race in RACES]))
@click.option("--store", is_flag=True, help="Run all races, and write them to data/results/ and docs/speed.md.")
def main(names: tuple[str, ...], store: bool) -> None:
    rows = {}
    for run in RACES:
        if store or not names or run.__name__ in names:
            with threadpool_limits(1):
                race = run()
            ratio = race.peer / race.ours
            met = bool(ratio >= race.target and race.agrees)
            click.echo(f"{race.task}, on {race.data}")
            click.echo(f"  ratio {ratio:.2f} (target {race.target:g}); {race.check}: {'met' if met else 'MISSED'}")
            rows[race.task] = [race.data, race.ours, race.peer, ratio, f"{race.target:g}", race.check, met]
    columns = ["data", "ours (s)", "peer (s)", "ratio", "target", "results", "met"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("task")
    if store:
        write_text(ROOT / "data" / "results" / "speed.csv", table.to_csv(float_format="%.3g"))
        rewrite_documents()
    sys.exit(not table["met"].all())


if __name__ == "__main__":
    main()
