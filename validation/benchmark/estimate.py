"""An estimate, not a measurement, of an iteration or a time step on a cluster, from counts on few ranks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from traffic import Traffic

# Assumed: a fast interconnect, one rank a core, and no overlap of messages with each other or with work.
LATENCY_S = 2e-6
BANDWIDTH = 1e9  # of one rank [B/s]
CELL_S = 500e-9  # one cell in one flow iteration
CELL_STEP_S = 110e-9  # and in one time step
SPARSE_FLOPS = 1e9  # of one core in the coarse solve [1/s]
GATHERED_COLUMNS = 256  # or one for each rank; see solver/linear/multigrid.cpp
COARSENING = 2.5  # in columns, from one multigrid level to the next
ASSUMPTIONS = (
    f"{LATENCY_S * 1e6:g} µs a message, {BANDWIDTH / 1e9:g} GB/s a rank, {CELL_S * 1e9:g} ns a cell and "
    f"iteration, {CELL_STEP_S * 1e9:g} ns a cell and step, {SPARSE_FLOPS / 1e9:g} Gflop/s in the coarse solve"
)
# Of the temperature in a time step: one solve by hypre, of three cycles that take four products with
# the matrix on every level.
HYPRE_PRODUCTS = 3 * 4
HYPRE_COARSENING = 3


@dataclass(frozen=True)
class Block:
    """The share of the rank with the most neighbours."""

    x: int
    y: int
    z: int
    x_neighbours: int
    y_neighbours: int

    @property
    def neighbours(self) -> int:
        return self.x_neighbours + self.y_neighbours

    @property
    def padded_y(self) -> int:
        """With ghosts and padding, which the kernels sweep too; see mesh/field/layout.hpp."""
        return 8 * math.ceil((self.y + (4 if self.y_neighbours else 1)) / 8)

    @property
    def halo_cells(self) -> int:
        return self.z * (self.x_neighbours * self.padded_y + self.y_neighbours * self.x)

    def levels(self, ranks: int) -> float:
        """Of the multigrid, before the ranks gather it."""
        return 1 + math.log(self.x * self.y / max(1, GATHERED_COLUMNS / ranks), COARSENING)


def busiest_block(grid: Sequence[int], ranks: int) -> Block:
    """Cuts the grid as arrange_ranks in mesh/parallel/partition.cpp does."""
    x, y, z = grid
    shapes = [(ranks // across, across) for across in range(1, ranks + 1) if ranks % across == 0]
    blocks = [
        Block(math.ceil(x / along), math.ceil(y / across), z, min(along - 1, 2), min(across - 1, 2))
        for along, across in shapes
        if x >= 2 * along and y >= 2 * across
    ]
    return min(blocks, key=lambda own: (own.x + own.x_neighbours) * (own.padded_y + own.y_neighbours))


@dataclass(frozen=True)
class Iteration:
    """Its parts, in seconds."""

    ideal: float  # the work, were it shared perfectly
    work: float
    halos: float
    coarse_solves: float

    @property
    def efficiency(self) -> float:
        return self.ideal / (self.work + self.halos + self.coarse_solves)


def hypre_seconds(block: Block, ranks: int) -> float:
    """It gets four columns from each rank. Its coarser levels about double the work and the neighbours."""
    unknowns = 4 * block.z
    levels = math.log(unknowns * ranks, HYPRE_COARSENING)
    flops = 2 * 2 * 7 * unknowns
    return HYPRE_PRODUCTS * (levels * 2 * block.neighbours * LATENCY_S + flops / SPARSE_FLOPS)


def estimate_iteration(grid: Sequence[int], ranks: int, counted: Traffic) -> Iteration:
    block, known = busiest_block(grid, ranks), busiest_block(counted.grid, counted.ranks)
    deeper = block.levels(ranks) / known.levels(counted.ranks)
    # Every level of the steady flow's cycle runs pressure cycles, each down to its own coarse solve.
    cycles = 1 if counted.in_time else deeper
    messages = counted.messages * cycles * deeper * block.neighbours / known.neighbours
    halo_bytes = counted.halo_bytes * block.halo_cells / known.halo_cells

    # Every rank gathers one unknown from each, and solves with their LU factors. Nested dissection of a
    # square grid leaves 31/4 n log2(side) entries in each factor, at two operations an entry.
    unknowns = max(ranks, GATHERED_COLUMNS)
    flops = 2 * 2 * 31 / 4 * unknowns * math.log2(math.sqrt(unknowns))
    solve_s = math.log2(ranks) * LATENCY_S + 8 * unknowns / BANDWIDTH + flops / SPARSE_FLOPS
    coarse_s = counted.reductions * cycles * solve_s + (hypre_seconds(block, ranks) if counted.in_time else 0)
    cell_s = CELL_STEP_S if counted.in_time else CELL_S
    return Iteration(
        ideal=cell_s * math.prod(grid) / ranks,
        work=cell_s * block.x * block.padded_y * block.z,
        halos=messages * LATENCY_S + halo_bytes / BANDWIDTH,
        coarse_solves=coarse_s,
    )
