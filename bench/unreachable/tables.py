"""Solves tables with unreachable pairs by HiGHS, for `bench tables`.

Each line of standard input is a table in JSON. Each line of standard output gives its
number of centres, the value of the linear program and the optimum.
"""

import json
import sys
from typing import TypedDict

import highspy
import numpy as np


class Pair(TypedDict):
    site: int
    cost: float


class Table(TypedDict):
    sites: int
    spare: int  # centres beyond the fewest that reach every client
    weights: list[float]
    pairs: list[list[Pair]]  # for each client


def new_model(costs: list[float]) -> highspy.Highs:
    """Returns a model with one variable from 0 to 1 for each cost."""
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", 1e-5)
    count = len(costs)
    model.addVars(count, np.zeros(count), np.ones(count))
    model.changeColsCost(count, np.arange(count, dtype=np.int32), np.array(costs))
    return model


def add_sum(model: highspy.Highs, columns: list[int], low: float, high: float) -> None:
    indices = np.array(columns, dtype=np.int32)
    model.addRow(low, high, len(columns), indices, np.ones(len(columns)))


def make_whole(model: highspy.Highs, sites: int) -> None:
    for site in range(sites):
        model.changeColIntegrality(site, highspy.HighsVarType.kInteger)


def solve(model: highspy.Highs) -> float:
    """Returns the optimum. HiGHS stalls on a few tables, but not under every setting."""
    for seed, presolve in enumerate(["off", "on", "off", "on"]):
        model.setOptionValue("presolve", presolve)
        model.setOptionValue("random_seed", seed)
        model.setOptionValue("time_limit", model.getRunTime() + 20.0 * (1 + seed))
        model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return float(model.getInfo().objective_function_value)
    raise RuntimeError(f"HiGHS ended with {model.getModelStatus()}")


def fewest_centers(table: Table) -> int:
    model = new_model([1.0] * table["sites"])
    for pairs in table["pairs"]:
        add_sum(model, [pair["site"] for pair in pairs], 1, highspy.kHighsInf)
    make_whole(model, table["sites"])
    return round(solve(model))


def median_model(table: Table, k: int) -> highspy.Highs:
    """Returns the linear program, with a variable for each site and then for each pair."""
    costs = [0.0] * table["sites"]
    for weight, pairs in zip(table["weights"], table["pairs"], strict=True):
        costs += [weight * pair["cost"] for pair in pairs]
    model = new_model(costs)
    add_sum(model, list(range(table["sites"])), k, k)
    first = table["sites"]
    for pairs in table["pairs"]:
        add_sum(model, list(range(first, first + len(pairs))), 1, 1)
        for column, pair in enumerate(pairs, first):
            both = np.array([column, pair["site"]], dtype=np.int32)
            model.addRow(-highspy.kHighsInf, 0, 2, both, np.array([1.0, -1.0]))
        first += len(pairs)
    return model


def main() -> None:
    for line in sys.stdin:
        table: Table = json.loads(line)
        k = min(fewest_centers(table) + table["spare"], table["sites"])
        model = median_model(table, k)
        relaxed = solve(model)
        make_whole(model, table["sites"])
        optimum = solve(model)
        print(json.dumps({"k": k, "relaxed": relaxed, "optimum": optimum}), flush=True)


if __name__ == "__main__":
    main()
