"""The guard's verdicts. Two databases stand for the two builds, and differ in `probe()`."""

import argparse
import os
from random import Random

import pytest

from against import race, verdicts
from against.case import Call, Case
from against.cases import all_cases
from against.guard import Guard
from against.server import Outcome, Server
from against.verdicts import Result, Run
from database import Database

REFUSE = "RAISE check_violation"
FOREVER = "LOOP END LOOP"


def busy(rounds):
    return f"FOR i IN 1..{rounds} LOOP PERFORM md5(i::text); END LOOP; RETURN 1"


@pytest.fixture(scope="module")
def databases():
    admin, names = Database(), [f"against_{os.getpid()}_{side}" for side in ("old", "new")]
    for name in names:
        admin.run(f"CREATE DATABASE {name} TEMPLATE template0")
        Database(name=name).run("CREATE EXTENSION ssfm")
    yield names
    for name in names:
        admin.run(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def servers(databases, monkeypatch):
    monkeypatch.setattr(race, "CAP_MS", 200)
    monkeypatch.setattr(race, "CONFIRMING_MS", 100)
    return [Server(Database(name=name)) for name in databases]


def define_probes(servers, *bodies):
    for server, body in zip(servers, bodies):
        server.database.run(
            "CREATE OR REPLACE FUNCTION public.probe() RETURNS int LANGUAGE plpgsql "
            f"AS $$BEGIN {body}; END$$"
        )
        server.functions = {"probe"}


def probe_case(family=None, **options):
    if family:
        options["reading"] = "TABLE answer"
    call = Call(["CREATE SEQUENCE calls"], "SELECT probe()", **options)
    return Case("probe", "one", lambda random: call, family)


def failures(servers, cases, only=""):
    arguments = {"commit": "old", "hash": "abcdef012", "seed": 5, "data": None, "verbose": False}
    guard = Guard(argparse.Namespace(**arguments, only=only), *servers)
    guard.run(cases)
    return "\n".join(guard.failures)


@pytest.mark.parametrize(
    "old, new, options, expected",
    [
        ("RETURN 1", "RETURN 1", {}, None),
        ("RETURN 1", "RETURN 2", {}, "differs"),
        (REFUSE, REFUSE, {"refused": True}, None),
        (REFUSE, "RAISE data_exception", {"refused": True}, "differs: 23514"),
        (REFUSE, "RETURN 1", {"refused": True}, "has no answer"),
        ("RETURN nothing", "RETURN nothing", {}, "refused: 42703"),
        ("RETURN 1", "RETURN pg_terminate_backend(pg_backend_pid())::int", {}, "crashed"),
        ("RETURN 1", FOREVER, {}, "times slower"),
        (busy(500), busy(15_000), {}, "times slower"),
        ("RETURN 1", f"IF nextval('calls') = 1 THEN {FOREVER}; END IF; RETURN 1", {}, None),
        (FOREVER, "RETURN 1", {}, None),
        ("RETURN 1", "RETURN 1", {"check": "SELECT 1 / 0"}, "in reading its rows"),
        ("RETURN 100", "RETURN 101", {"family": "some"}, None),
        ("RETURN 100", "RETURN 103", {"family": "some"}, "mean cost is 1.030"),
        ("RETURN 100", "RETURN 9", {"family": "some", "check": "SELECT false"}, "break a promise"),
        ("RETURN 100", REFUSE, {"family": "some"}, "no longer answered"),
        (REFUSE, "RETURN 100", {"family": "some"}, None),
    ],
)
def test_verdict(servers, old, new, options, expected):
    define_probes(servers, old, new)
    found = failures(servers, [probe_case(**options)])
    if expected is None:
        assert found == ""
    else:
        assert expected in found
        assert "bench/run against abcdef0 --seed 5 --only " in found


def test_a_run_that_leaves_something_out_fails(servers, monkeypatch):
    define_probes(servers, "RETURN 1", "RETURN 1")
    assert "no case was run" in failures(servers, [probe_case()], only="another")
    assert "no case was run" in failures(servers, [probe_case(since="99.0.0")])
    servers[1].functions.add("ssfm_new")
    assert "ssfm_new - no case" in failures(servers, [probe_case()])
    monkeypatch.setattr("against.guard.BUDGET_SECONDS", -1)
    assert "out of time" in failures(servers, [probe_case()])


@pytest.mark.parametrize("old, new, slow", [(100, 149, False), (100, 151, True), (20, 49, False)])
def test_slow_means_half_as_long_again_and_noticeably(old, new, slow):
    assert Run(Outcome(old), Outcome(new)).slow == slow


def test_one_family_cannot_hide_behind_another():
    def result(family, old, new):
        run = Run(Outcome(1, value=old), Outcome(1, value=new))
        return Result(probe_case(family), "", False, [run])

    results = [result("a", 100, 80), result("b", 100, 110), result("b", 100, 99), result("c", 0, 1)]
    assert [*verdicts.cost_faults(results[:3])] == ["probe: b,"]
    assert "probe: c," in verdicts.cost_faults(results)


def test_every_function_has_a_case(servers):
    assert {"ssfm_minimize", "ssfm_minimize_agg", "ssfm_draw"} < servers[0].functions
    assert verdicts.uncalled(servers[0].functions, all_cases(None)) == []


def test_a_seed_repeats_its_inputs():
    cases = Random(1).sample([case for case in all_cases(None) if "real" not in case.name], 12)
    first = [case.draw(7) for case in cases]
    assert [case.draw(7) for case in reversed(cases)] == first[::-1]
    changed = [
        (a.query, a.setup[1:]) != (b.query, b.setup[1:])
        for a, b in zip(first, (case.draw(8) for case in cases))
    ]
    assert sum(changed) > 9


def test_both_servers_get_the_same_random_rows(servers):
    case = next(case for case in all_cases(None) if "hyperedges, random" in case.name)
    digests = []
    for server, seed in zip(servers * 2, (7, 7, 8)):
        server.load(case.draw(seed).setup)
        digests.append(server.database.run("SELECT md5(string_agg(e::text, '')) FROM edges e"))
    assert digests[0] == digests[1] != digests[2]
