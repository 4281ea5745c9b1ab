"""Nanoseconds for a customer of M/M/c at load 0.9, in SimPy and in QueueSim, one after the other on one thread.

usage: python simpy_peer.py PATH_TO_QUEUESIM
"""
import json
import random
import subprocess
import sys
import tempfile
import time

import simpy


def simpy_cost(servers, customers=200_000):
    env, waits = simpy.Environment(), []
    desk = simpy.Resource(env, servers)

    def visit():
        arrived = env.now
        with desk.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(random.expovariate(1))

    def source():
        for _ in range(customers):
            yield env.timeout(random.expovariate(0.9 * servers))
            env.process(visit())

    env.process(source())
    started = time.perf_counter()
    env.run()
    return (time.perf_counter() - started) / len(waits) * 1e9


def queuesim_cost(servers, estimator, customers):
    scenario = {
        "arrivals": {"type": "poisson", "rate": 0.9 * servers},
        "service": {"type": "exponential", "mean": 1},
        "servers": servers,
        "measures": ["meanWait"],
        "run": {"customers": customers},
    }
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(scenario, file)
        file.flush()
        command = [sys.argv[1], "run", file.name, "--estimator", estimator, "--threads", "1", "--format", "json"]
        result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return result["timing"]["seconds"] / result["results"][0]["customers"] * 1e9


print(f"servers  SimPy {simpy.__version__}  raw  lindley")
for count in (1, 10):
    print(count, f"{simpy_cost(count):.0f}", f"{queuesim_cost(count, 'raw', 50_000_000):.1f}", f"{queuesim_cost(count, 'lindley', 1_000_000_000):.2f}")
