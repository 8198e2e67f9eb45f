"""Every method against the published MILP, in one run."""

import importlib.util
import re
from statistics import geometric_mean, mean

from rackplanner import load, optimise
from tests.benchmarks.published import solve_published
from tests.makers import DATA, ROOT, SHARED

PROOF_LIMIT = 60


def racks(folder, pattern):
    paths = [*(folder or DATA / "racks").glob(f"{pattern}.rackplan")]
    paths += [] if paths or folder else (SHARED / "racks").glob(f"{pattern}.rackplan")
    paths.sort(key=lambda path: [int(n) for n in re.findall(r"\d+", path.stem)])
    return {path.stem: load(path) for path in paths}


def ours(plan, method, seconds):
    """The value, the seconds, whether it is proved, and when each valid plan came."""
    history = []

    def note(result):
        if result.status in ("feasible", "optimal"):
            history.append((result.seconds, float(result.value)))

    note(result := optimise(plan, method=method, time_limit=seconds, progress=note))
    return history[-1][1] if history else 0.0, result.seconds, result.status == "optimal", history


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def paper(options):
    engines = ["highs"] + ["cplex"] * bool(importlib.util.find_spec("cplex"))
    ratios, proofs = ["H1", "H2", "auto, 1 s", "HiGHS, 1 s"], ["auto", "milp", *engines]
    header(
        "products",
        "shelf, cm",
        *(f"{name}: %" for name in ratios),
        *(f"{name}: s to proof" for name in proofs),
    )
    table = []
    for plan in racks(options.racks, "paper-*").values():
        runs = {
            "H1": ours(plan, "h1", 10),
            "H2": ours(plan, "h2", 10),
            "auto, 1 s": ours(plan, "auto", 1),
        }
        runs["HiGHS, 1 s"] = solve_published(plan, "highs", 1)
        runs |= {method: ours(plan, method, PROOF_LIMIT) for method in ("auto", "milp")}
        runs |= {engine: solve_published(plan, engine, PROOF_LIMIT) for engine in engines}
        table.append((max(run[0] for run in runs.values()), runs))
        times = (f"{runs[name][1]:.2f}" if runs[name][2] else "none" for name in proofs)
        row(
            len(plan.products),
            plan.shelves[0].length,
            *(f"{100 * runs[n][0] / table[-1][0]:.2f}" for n in ratios),
            *times,
        )
    shares = {name: [100 * runs[name][0] / best for best, runs in table] for name in ratios}
    seconds = {name: [runs[name][1] for _, runs in table] for name in proofs}
    row(
        "mean",
        "",
        *(f"{mean(shares[n]):.2f}" for n in ratios),
        *(f"{geometric_mean(seconds[n]):.2f}" for n in proofs),
    )
    row(
        "worst",
        "",
        *(f"{min(shares[n]):.2f}" for n in ratios),
        *(f"{max(seconds[n]):.1f}" for n in proofs),
    )
    row("proofs", "", *[""] * len(ratios), *(sum(runs[n][2] for _, runs in table) for n in proofs))
    print(f"\nFirst valid plan, at worst: {max(runs['auto'][3][0][0] for _, runs in table):.3f} s")
    limits = {"H1": 10, "H2": 10, "auto, 1 s": 1}
    late = max(runs[name][1] - limit for _, runs in table for name, limit in limits.items())
    print(f"Past the limit, at worst: {late:.2f} s")
    if options.plot:
        _plot(table)


def _plot(table):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 3.6), layout="constrained")
    axes, moments = figure.subplots(), [0.05 * 1.06**n for n in range(92)]
    for name, style in ("auto", "-"), ("milp", "--"), ("H1", "-."), ("H2", ":"):
        shares = [
            mean(
                100 * max([v for t, v in runs[name][3] if t <= moment], default=0) / best
                for best, runs in table
            )
            for moment in moments
        ]
        axes.plot(moments, shares, style, label=name)
    axes.plot(
        1,
        mean(100 * runs["HiGHS, 1 s"][0] / best for best, runs in table),
        "ko",
        label="published MILP on HiGHS",
    )
    axes.set(xscale="log", ylim=(96, 100.1), xlabel="seconds", ylabel="mean % of the optimum")
    axes.set_xticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(ROOT / "docs" / "pictures" / "value-against-time.png", dpi=100)


def large(options):
    header(
        "rack",
        "HiGHS, 60 s: value",
        "auto, 3 s: % of that",
        "milp, 3 s",
        "H1, 10 s",
        "H2, 10 s",
        "first valid plan, s",
    )
    for name, plan in (racks(options.racks, "large-*") | racks(options.racks, "real-*")).items():
        baseline = solve_published(plan, "highs", 60)[0]
        runs = [ours(plan, *each) for each in (("auto", 3), ("milp", 3), ("h1", 10), ("h2", 10))]
        shares = (
            f"{100 * run[0] / baseline:.2f}" if baseline else f"{run[0]:,.2f}" for run in runs
        )
        row(name, f"{baseline:,.2f}", *shares, f"{runs[0][3][0][0]:.2f}")
