"""The files of `track --out`."""

import json
from collections.abc import Sequence
from typing import Any

from model.tracking.history import History
from model.tracking.returning import ReturningWave
from model.tracking.series import samples
from reports.blocks import Block, Heading
from reports.figures.svg import svg
from reports.html.environment import sheet
from reports.tracks.data import functionals_csv, profiles_csv
from reports.tracks.figures import functionals, space_time
from reports.tracks.pages import data_table, story


def history_files(
    history: History, returning: Sequence[ReturningWave], picked: ReturningWave | None, data: dict[str, Any]
) -> dict[str, str]:
    """By name. `data` is the history's JSON."""
    series = samples(history, float)
    roads = [space_time(history, road, picked) for road in range(len(history.network.roads))]
    over_time = functionals(history, series)
    blocks: list[Block] = [f"The run {history.stopped.message}."] if history.stopped else []
    blocks += story(history, returning, roads, list(over_time.values()))
    return {
        "track.json": json.dumps(data, indent=1) + "\n",
        "profiles.csv": profiles_csv(data),
        "functionals.csv": functionals_csv(series, len(history.network.nodes), "tv_w" in over_time),
        **{f"space-time-{road}.svg": svg(figure) for road, figure in enumerate(roads, 1)},
        **{f"{name}.svg": svg(figure) for name, figure in over_time.items()},
        "track.html": sheet("Wave-front tracking", [*blocks, Heading("Data"), data_table(history)]),
    }
