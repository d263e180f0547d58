"""Plots slowdown against the share of annotations kept."""
from collections.abc import Mapping, Sequence
from pathlib import Path

Point = tuple[float, float]


def plot_slowdowns(programs: Mapping[str, Sequence[Point]], limit: float, path: Path) -> None:
    """Each point is a share kept and a time relative to the typed form."""
    # Imported here, since it is slow to load and no other section needs it.
    import matplotlib  # type: ignore
    from matplotlib.figure import Figure  # type: ignore

    figure = Figure(figsize=(9, 5), layout='constrained')
    axes = figure.subplots()
    for index, (name, points) in enumerate(programs.items()):
        axes.scatter([100 * share for share, _ in points], [slowdown for _, slowdown in points], label=name,
                     color=f'C{index % 10}', marker='o^s'[index // 10 % 3], s=20, alpha=0.75, linewidths=0)
    axes.axhline(1, color='black', linewidth=0.8)
    axes.axhline(limit, color='grey', linewidth=0.8, linestyle='--', label='target for the worst sample')
    axes.set(xlabel='annotation nodes kept (%)', ylabel='time / time of the typed form', xlim=(-2, 102))
    axes.set_ylim(bottom=0)
    axes.spines[['top', 'right']].set_visible(False)
    axes.legend(loc='upper left', bbox_to_anchor=(1, 1), frameon=False, fontsize='small')
    with matplotlib.rc_context({'svg.fonttype': 'none', 'svg.hashsalt': 'gtfl'}):
        figure.savefig(path, metadata={'Date': None})
