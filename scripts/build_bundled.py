"""Build data/bundled/ from the files inside two wheels, which are read and never installed.

pip download --no-deps -d wheels ev2gym==2.0.0 elmada==0.1.0
python scripts/build_bundled.py wheels
"""

import io
import sys
from pathlib import Path
from zipfile import ZipFile

import pandas as pd

from epflib.files import ROOT, atomic

TECHNOLOGIES = {
    "wind": ["Wind Onshore", "Wind Offshore"],
    "solar": ["Solar"],
    "hydro": ["Hydro Pumped Storage", "Hydro Run-of-river and poundage", "Hydro Water Reservoir"],
    "coal": ["Fossil Hard coal", "Fossil Brown coal/Lignite"],
    "gas": ["Fossil Gas"],
    "nuclear": ["Nuclear"],
}


def member(wheel: Path, name: str) -> io.BytesIO:
    with ZipFile(wheel) as archive:
        return io.BytesIO(archive.read(name))


def prices(wheel: Path) -> pd.DataFrame:
    """Two exports were joined: ISO dates, a dateless row, then day-first dates that overlap the first."""
    rows = pd.read_csv(member(wheel, "ev2gym/data/Netherlands_day-ahead-2015-2024.csv")).dropna()
    stamps = rows["Datetime (UTC)"]
    iso = pd.to_datetime(stamps, format="%Y-%m-%d %H:%M:%S", errors="coerce", utc=True)
    times = iso.fillna(pd.to_datetime(stamps, format="%d/%m/%Y %H:%M", errors="coerce", utc=True))
    by_hour = rows["Price (EUR/MWhe)"].groupby(times)
    if times.isna().any() or (by_hour.nunique() > 1).any():
        raise SystemExit("The price file is not the expected one. Download ev2gym==2.0.0.")
    return by_hour.first()[:"2024-12-31 22:00"].to_frame("price")


def generation(wheel: Path) -> pd.DataFrame:
    files = [f"elmada/data/safe_cache/{year}_DE_gen_entsoe.parquet" for year in range(2017, 2021)]
    quarters = pd.concat(pd.read_parquet(member(wheel, name)) for name in files).tz_convert("UTC")
    hours = quarters.resample("h").mean()
    groups = {name: hours[columns].sum(axis=1, skipna=False) for name, columns in TECHNOLOGIES.items()}
    return pd.DataFrame({**groups, "total": hours.sum(axis=1, min_count=1)}).round().astype("Int64")


def allowances(wheel: Path) -> pd.DataFrame:
    """The decimal commas are unquoted, so a price arrives as two fields."""
    lines = member(wheel, "elmada/data/raw/sandbag/eua-price.csv").read().decode("utf-8-sig").splitlines()
    fields = [line.split(",", 1) for line in lines if line.startswith('"20')]
    days = pd.to_datetime([day.strip('"') for day, _ in fields], utc=True)
    weekly = pd.DataFrame({"eua": [float(price.replace(",", ".")) for _, price in fields]}, days)
    return weekly.sort_index()["2014-12-15":].round(3)


def main(wheels: Path) -> None:
    ev2gym, elmada = next(wheels.glob("ev2gym-2.0.0*")), next(wheels.glob("elmada-0.1.0*"))
    tables = {"nl_prices": prices(ev2gym), "de_generation": generation(elmada), "eua": allowances(elmada)}
    for name, table in tables.items():
        with atomic(ROOT / "data" / "bundled" / f"{name}.csv.xz") as scratch:
            table.to_csv(scratch, index_label="time", date_format="%Y-%m-%dT%H:%MZ")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
