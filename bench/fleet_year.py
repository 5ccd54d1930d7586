"""A fleet of tenants through a year, and the least excess that a week's budget allows."""

from copy import copy
from typing import Optional

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from graphs import Integers

Reals = NDArray[np.float64]

NEW = -1
SOFT = 0.8  # of a shard's disk and cores
WORTH = np.array([1, 10])  # of a GB and of a core past that
QUIET_WEEKS = (8, 18, 52)
TOLERANCE = 1e-4  # of a bound


class Year:
    """Sizes are lognormal, and most calls stay in a team. It starts at 90% of the soft limits."""

    def __init__(self, seed: int, n: int, nshards: int, share: float, by_count: bool) -> None:
        self.random = random = np.random.default_rng(seed)
        self.nteams, self.next_id = n // 100, 0
        self.id, self.team, self.shard = (np.zeros(0, np.int64) for _ in range(3))
        self.load, self.calls = np.zeros((0, 2)), np.zeros((0, 3), np.int64)
        self.sign_up(n)
        shares = random.choice([1, 2, 4], (nshards, 1)) * random.uniform(0.8, 1.2, (nshards, 2))
        self.size = np.round(shares / shares.sum(axis=0) * self.load.sum(axis=0) / 0.9 / SOFT)
        self.is_draining = np.zeros(nshards, bool)
        self.by_count = by_count
        self.budget = round(share * self.fees.sum())

    @property
    def fees(self) -> Reals:
        """What a move takes of the budget."""
        return np.ones(len(self.id)) if self.by_count else self.load[:, 0]

    @property
    def soft(self) -> Reals:
        return np.asarray(SOFT * self.size * ~self.is_draining[:, None])

    def make_calls(self, callers: Integers) -> None:
        order = np.argsort(self.team, kind="stable")
        first = np.searchsorted(self.team[order], np.arange(self.nteams + 1))
        source = np.repeat(callers, 5)
        team = self.team[source]
        near = order[self.random.integers(first[team], first[team + 1])]
        far = self.random.integers(0, len(order), len(source))
        target = np.where(self.random.random(len(source)) < 0.9, near, far)
        calls = self.id[source], self.id[target], self.random.integers(1, 10, len(source))
        self.calls = np.vstack([self.calls, np.column_stack(calls)])

    def sign_up(self, count: int) -> None:
        gb = 0.1 + self.random.lognormal(2, 1.3, count)
        cores = 0.3 * gb**0.5 * self.random.lognormal(0, 0.8, count)
        self.load = np.vstack([self.load, np.column_stack([gb, cores]).round(2)])
        self.id = np.append(self.id, self.next_id + np.arange(count))
        self.team = np.append(self.team, self.random.integers(0, self.nteams, count))
        self.shard = np.append(self.shard, np.full(count, NEW))
        self.next_id += count
        self.make_calls(np.arange(len(self.id) - count, len(self.id)))

    def lose(self, stays: NDArray[np.bool_]) -> None:
        self.calls = self.calls[~np.isin(self.calls[:, :2], self.id[~stays]).any(axis=1)]
        self.id, self.team, self.shard = self.id[stays], self.team[stays], self.shard[stays]
        self.load = self.load[stays]

    def change_teams(self, count: int) -> None:
        movers = self.random.choice(len(self.id), count, replace=False)
        self.calls = self.calls[~np.isin(self.calls[:, :2], self.id[movers]).any(axis=1)]
        self.team[movers] = self.random.integers(0, self.nteams, count)
        self.make_calls(np.repeat(movers, 2))

    def grow(self, week: int) -> None:
        """Teams drift apart. Disk grows past the soft limits until week 26 adds a shard."""
        random, n = self.random, len(self.id)
        trend = [1.006 if week < 26 else 0.998, 1.02 if 33 <= week < 39 else 0.998]
        trend[1] = 0.97 if 41 <= week < 45 else trend[1]
        by_team = random.lognormal(0, 0.03, (self.nteams, 2))[self.team]
        self.load *= trend * by_team * random.lognormal(0, 0.03, (n, 2))
        if week == 12:
            small = np.flatnonzero(self.shard == self.size[:, 0].argmin())[0]
            self.load[small, 0] = 1.1 * self.size[:, 0].min()
        self.load = np.maximum(self.load.round(2), [0.1, 0])

    def next_week(self, week: int) -> None:
        if week in QUIET_WEEKS:
            return
        n = len(self.id)
        self.lose(self.random.random(n) > 0.005)
        self.change_teams(n // 400)
        self.grow(week)
        self.sign_up(n // 200)
        if week == 26:
            self.size = np.vstack([self.size, np.round(0.1 * self.size.sum(axis=0))])
            self.is_draining = np.append(self.is_draining, False)
        if week == 30:
            self.is_draining[np.argsort(self.size[:, 0])[len(self.size) * 2 // 3]] = True

    def totals(self, shard: Integers) -> Reals:
        totals: Reals = np.zeros_like(self.size)
        np.add.at(totals, shard[shard != NEW], self.load[shard != NEW])
        return totals

    def excess(self, shard: Integers) -> float:
        return float((np.maximum(self.totals(shard) - self.soft, 0) @ WORTH).sum())

    def least_excess_with_whole(self, tenant: int) -> float:
        """A better bound, which tries that tenant in each shard, and in no fractions."""
        bounds, year = [], copy(self)
        for shard in range(len(self.size)):
            year.shard = np.where(np.arange(len(self.id)) == tenant, shard, self.shard)
            left = self.budget - self.fees[tenant] * (self.shard[tenant] not in (NEW, shard))
            bounds += [year.least_excess(left, tenant)] if left >= 0 else []
        return min(bounds)

    def least_excess(self, budget: float, fixed: Optional[int] = None) -> float:
        """The linear programme's bound, by generating its columns.

        Tenants may move in fractions, unless one alone is over the budget. New ones cost nothing.
        """
        n, k = len(self.id), len(self.size)
        is_new, over = self.shard == NEW, (self.totals(self.shard) - self.soft).ravel()
        fee = np.where(is_new, 0, self.fees)
        may_move = (fee <= budget) & (np.arange(n) != fixed)
        is_listed, best = np.repeat(is_new[:, None], k, axis=1), 0.0
        while True:
            value, prices, rate = self.solve_listed(is_listed, over, fee, budget)
            costs = self.load @ prices.T + rate * fee[:, None]
            costs -= np.where(is_new, 0, (self.load * prices[self.shard]).sum(axis=1))[:, None]
            target = (costs + 1e-9 * self.random.random(costs.shape)).argmin(axis=1)
            gain = np.where(may_move, costs[np.arange(n), target], 0)
            gain = np.where(is_new, gain, np.minimum(gain, 0))
            best = max(best, prices.ravel() @ over + gain.sum() - rate * budget)
            gain[is_listed[np.arange(n), target]] = 0
            wanted = np.argsort(gain / (fee + 1e-9))[: min(1500, (gain < -1e-9).sum())]
            if value - best <= TOLERANCE * value + 1e-6 or len(wanted) == 0:
                return best
            is_listed[wanted, target[wanted]] = True

    def solve_listed(
        self, is_listed: NDArray[np.bool_], over: Reals, fee: Reals, budget: float
    ) -> tuple[float, Reals, float]:
        """The least excess by those moves, and the prices of the soft limits and of the budget."""
        tenant, target = np.nonzero(is_listed)
        count, nrows = len(tenant), len(over)
        move, source = np.arange(count), self.shard[tenant]
        loads = sum(
            sparse.csr_matrix(
                (sign * self.load[tenant, i] * (shard != NEW), (2 * abs(shard) + i, move)),
                (nrows, count),
            )
            for i in (0, 1)
            for sign, shard in ((1, target), (-1, source))
        )
        once = sparse.csr_matrix((np.ones(count), (tenant, move)), (len(self.id), count + nrows))
        is_new = self.shard == NEW
        old = once[is_listed.any(axis=1) & ~is_new]
        limits = sparse.bmat([[loads, -sparse.eye(nrows)], [fee[None, tenant], None]])
        found = optimize.linprog(
            np.append(np.zeros(count), np.tile(WORTH, nrows // 2)),
            sparse.vstack([limits, old]),
            np.concatenate([-over, [budget], np.ones(old.shape[0])]),
            once[is_new],
            np.ones(is_new.sum()),
        )
        duals = np.maximum(-found.ineqlin.marginals, 0)
        return found.fun, np.minimum(duals[:nrows].reshape(-1, 2), WORTH), duals[nrows]
