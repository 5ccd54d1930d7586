"""The plot of our times against LEMON's."""

from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure


def plot(times: list[tuple[str, float, float, bool]], file: Path) -> None:
    """Each entry is a graph's name, our time, LEMON's, and whether LEMON's is only the cap."""
    names, ours, lemon, capped = zip(*sorted(times, key=lambda entry: entry[2] / entry[1]))
    rcParams["svg.fonttype"] = "none"
    figure = Figure(figsize=(8, 1.2 + 0.27 * len(names)), layout="constrained")
    axes = figure.subplots()
    axes.hlines(names, ours, lemon, color="#cccccc", zorder=1)
    axes.scatter(ours, names, color="#1f5fa8", label="ssfm, all minimal minimizers")
    for at_cap, marker, label in [(False, "o", "LEMON, one cut"), (True, ">", "LEMON, stopped")]:
        chosen = [i for i, flag in enumerate(capped) if flag == at_cap]
        axes.scatter(
            [lemon[i] for i in chosen], chosen, color="#d9822b", marker=marker, label=label
        )
    axes.set(xscale="log", xlabel="solve time, ms")
    axes.grid(axis="x", color="#eeeeee")
    axes.set_axisbelow(True)
    axes.legend(loc="lower right")
    figure.savefig(file, metadata={"Date": None})
