"""Every method against the published MILP, in one run."""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import compress
from statistics import geometric_mean, mean

from rackplanner import optimise
from tests.benchmarks.published import solve_published
from tests.benchmarks.tables import best_known, header, rack_paths, racks, row, run
from tests.makers import ROOT

PROOF_LIMIT = 60


def ours(plan, method, seconds):
    """The value, the seconds, whether it is proved, and when each valid plan came."""
    history = []

    def note(result):
        if result.status in ("feasible", "optimal"):
            history.append((result.seconds, float(result.value)))

    note(result := optimise(plan, method=method, time_limit=seconds, progress=note))
    return history[-1][1] if history else 0.0, result.seconds, result.status == "optimal", history


def paper(options):
    ratios = ["H1", "H2", "auto, 1 s", "HiGHS, 1 s"]
    header("products", *(f"{name}: mean %" for name in ratios))
    table, sizes = [], []
    for plan in racks(options.racks, "paper-*").values():
        runs = {
            "H1": ours(plan, "h1", 10),
            "H2": ours(plan, "h2", 10),
            "auto, 1 s": ours(plan, "auto", 1),
        }
        runs["HiGHS, 1 s"] = solve_published(plan, "highs", 1)
        runs |= {method: ours(plan, method, PROOF_LIMIT) for method in ("auto", "milp")}
        table.append((max(run[0] for run in runs.values()), runs))
        sizes.append(len(plan.products))
    shares = {name: [100 * runs[name][0] / best for best, runs in table] for name in ratios}
    for size in sorted(set(sizes)):
        is_of_size = [own == size for own in sizes]
        row(size, *(f"{mean(compress(shares[name], is_of_size)):.2f}" for name in ratios))
    row("all", *(f"{mean(shares[name]):.2f}" for name in ratios))
    row("the worst rack", *(f"{min(shares[name]):.2f}" for name in ratios))
    print(f"\nFirst valid plan, at worst: {max(runs['auto'][3][0][0] for _, runs in table):.3f} s")
    limits = {"H1": 10, "H2": 10, "auto, 1 s": 1}
    late = max(runs[name][1] - limit for _, runs in table for name, limit in limits.items())
    print(f"Past the limit, at worst: {late:.2f} s")
    if options.plot:
        _plot(table)


def _published_command(path, engine):
    command = [sys.executable, "-m", "tests.benchmarks.published", path, engine, str(PROOF_LIMIT)]
    started = time.monotonic()
    _, seconds, is_proved = json.loads(subprocess.check_output(command, cwd=ROOT))
    return seconds, time.monotonic() - started, is_proved


def proofs(options):
    """Each is a command. It is timed from its request to its answer, and as a whole."""
    engines = ["highs"] + ["cplex"] * bool(importlib.util.find_spec("cplex"))
    runs = {name: [] for name in ("auto", *engines)}
    with tempfile.TemporaryDirectory() as folder:
        for path in rack_paths(options.racks, "paper-*"):
            answer, whole, _ = run(
                "optimise", path, "-o", f"{folder}/out", "--time-limit", PROOF_LIMIT
            )
            runs["auto"].append((answer["seconds"], whole, answer["status"] == "optimal"))
            for engine in engines:
                runs[engine].append(_published_command(path.resolve(), engine))
    header("solver", "proofs", "solve, s", "auto ÷ that", "whole command, s", "auto ÷ that")
    means = {}
    for name, own in runs.items():
        solves, wholes, proved = zip(*own, strict=True)
        solve, whole = means[name] = geometric_mean(solves), geometric_mean(wholes)
        figures = solve, means["auto"][0] / solve, whole, means["auto"][1] / whole
        row(name, sum(proved), *(f"{figure:.2f}" for figure in figures))


def first(options):
    """The first Optimise after installing: nothing is compiled, and the limit is the usual 5 s."""
    header("rack", "% short of the best known", "seconds")
    known = best_known(options.racks)
    for name in "paper-30-375", "large-250", "zone-250":
        with tempfile.TemporaryDirectory() as folder:
            (path,), bare = (
                rack_paths(options.racks, name),
                os.environ | {"RACKPLANNER_CACHE": folder},
            )
            answer, _, _ = run("optimise", path, "-o", f"{folder}/out", env=bare)
        best, is_zone = known[name]["best"], name.startswith("zone")
        short = answer["labour"] / best - 1 if is_zone else 1 - answer["value"] / best
        row(name, f"{100 * short:.2f}", f"{answer['seconds']:.1f}")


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
    real = {name: own for name, own in racks(options.racks, "real-*").items() if not own.bays}
    for name, plan in (racks(options.racks, "large-*") | real).items():
        baseline = solve_published(plan, "highs", 60)[0]
        runs = [ours(plan, *each) for each in (("auto", 3), ("milp", 3), ("h1", 10), ("h2", 10))]
        shares = (
            f"{100 * run[0] / baseline:.2f}" if baseline else f"{run[0]:,.2f}" for run in runs
        )
        row(name, f"{baseline:,.2f}", *shares, f"{runs[0][3][0][0]:.2f}")
