"""Serves the requests of opioid_benchmark.proto."""

from epiplan.task import Task
from epiplan.v1 import opioid_benchmark_pb2 as pb
from epiplan_optimization.opioid.benchmarks import compare
from epiplan_optimization.opioid.inputs import read_problem


def benchmark_opioid(request: pb.BenchmarkOpioidRequest, task: Task) -> pb.OpioidBenchmarks:
    return compare(read_problem(request.problem))
