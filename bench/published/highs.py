"""Solves the usual model of k-median or facility location with HiGHS, and prints its time as JSON.

Arguments: the number of candidates, k or 0, and a time limit in seconds. Standard input holds
little-endian float64: the opening costs, and then each client's costs.

The model has a whole y_i for each candidate and a share x_ij <= y_i for each pair. Each client's
shares add up to 1, and the y_i add up to k. Only the solve is timed.
"""

import json
import sys
import time

import highspy
import numpy as np


def main() -> None:
    candidates, k = int(sys.argv[1]), int(sys.argv[2])
    costs = np.frombuffer(sys.stdin.buffer.read(), dtype="<f8")
    pairs = len(costs) - candidates
    clients = pairs // candidates
    ys = np.arange(candidates, dtype=np.int32)
    xs = np.arange(candidates, len(costs), dtype=np.int32)

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1e-9)
    highs.setOptionValue("time_limit", float(sys.argv[3]))
    highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    highs.changeColsCost(len(costs), np.concatenate([ys, xs]), costs)
    highs.changeColsIntegrality(candidates, ys, np.full(candidates, highspy.HighsVarType.kInteger))

    starts = np.arange(clients, dtype=np.int32) * candidates
    highs.addRows(clients, np.ones(clients), np.ones(clients), pairs, starts, xs, np.ones(pairs))
    starts = np.arange(pairs, dtype=np.int32) * 2
    columns = np.column_stack([xs, np.tile(ys, clients)]).ravel()
    highs.addRows(pairs, np.full(pairs, -np.inf), np.zeros(pairs), 2 * pairs, starts, columns, np.tile([1.0, -1.0], pairs))
    if k > 0:
        highs.addRow(k, k, candidates, ys, np.ones(candidates))

    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        print(json.dumps({"seconds": seconds, "loss": highs.getObjectiveValue()}))
    else:
        print("HiGHS did not finish.", file=sys.stderr)
        print("{}")


main()
