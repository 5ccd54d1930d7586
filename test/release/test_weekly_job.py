"""examples/place_tenants.sql through bad weeks, and the client that works through its queue."""

import subprocess

import pytest

from support import REPOSITORY, build_client

PLACEMENT = "SELECT id, shard FROM copies ORDER BY id"
FAULTS = """SELECT name FROM shards JOIN copies ON shard = name
        GROUP BY name HAVING sum(copies.disk_gb) > shards.disk_gb
    UNION ALL SELECT zone FROM shards JOIN copies ON shard = name
        GROUP BY zone, tenant HAVING count(*) > 1"""
LAST_EXCESS = "SELECT before, after FROM goal_history WHERE priority = 2 ORDER BY run_at DESC"


@pytest.fixture
def job(db):
    db.psql("--file", REPOSITORY / "examples/place_tenants.sql")
    assert db.run(FAULTS) == [] and db.value("SELECT count(shard) FROM copies") == 600
    return db


def plan(db, most_gb=500):
    """The warnings."""
    _, notices = db.notices("CALL rebalance(%s)", f"sum(disk_gb) <= {most_gb}")
    return [notice for notice in notices if notice.startswith("WARNING")]


def apply_all(db):
    while db.run("SELECT 1 FROM moves"):
        db.run("CALL apply_wave()")
        assert db.run(FAULTS) == []


def drain(db):
    db.run("INSERT INTO shards VALUES ('a-3', 'a', 3000, 96)")
    db.run("UPDATE shards SET is_draining = true WHERE name = 'a-1'")


def test_a_week_without_change_moves_nothing(job):
    assert plan(job) == [] and job.run("TABLE moves") == []
    runs = "SELECT is_applied, count(*) FROM goal_history GROUP BY 1, run_at ORDER BY run_at"
    assert job.run(runs) == [(True, 3), (False, 3)]


def test_a_shard_drains_by_its_budget(job):
    drain(job)
    left = "SELECT coalesce(sum(disk_gb), 0) FROM copies WHERE shard = 'a-1'"
    while before := job.value(left):
        warnings = plan(job)
        apply_all(job)
        assert job.value(left) <= max(0, before - 495) and before - job.value(left) <= 500
        assert len(warnings) == (job.value(left) > 0)
    job.run("DELETE FROM shards WHERE name = 'a-1'")


def test_a_fleet_over_its_soft_limits_gets_the_least_bad_plan(job):
    job.run("UPDATE copies SET disk_gb = 1.15 * disk_gb")
    job.run("INSERT INTO copies VALUES (600, 600, 5, 0.1), (601, 600, 5, 0.1)")
    (warning,) = plan(job, 1000)
    apply_all(job)
    assert "will still be 55.0" in warning and "Add a shard" in warning
    assert job.value("SELECT count(shard) FROM copies") == 602


def test_copies_in_one_zone_are_parted(job):
    job.run("UPDATE copies SET shard = 'c-1' WHERE tenant = 7")
    plan(job)
    while job.run("SELECT 1 FROM moves"):
        job.run("CALL apply_wave()")
    assert job.run(FAULTS) == []


def test_more_copies_in_one_zone_than_a_budget_can_part(job):
    crowded = "SELECT after FROM goal_history WHERE priority = 1 ORDER BY run_at DESC"
    job.run("UPDATE copies SET shard = 'c-1' WHERE tenant < 30")
    job.run("INSERT INTO copies VALUES (600, 0, 1, 0.1, 'c-1')")
    history = [31]
    while history[-1] > 0:
        plan(job, 100)
        while job.run("SELECT 1 FROM moves"):
            job.run("CALL apply_wave()")
        history.append(job.value(crowded))
        assert history[-1] < history[-2]
    assert len(history) > 3 and job.run(FAULTS) == []


def test_a_new_copy_that_fits_nowhere_holds_up_nothing_else(job):
    drain(job)
    job.run("INSERT INTO copies VALUES (600, 600, 9000, 1)")
    assert "the new copies must wait" in plan(job)[0]
    assert job.value("SELECT count(*) FROM moves WHERE source = 'a-1'") > 10


def test_a_copy_can_be_deleted_while_it_moves(job):
    drain(job)
    plan(job)
    mover = job.another()
    wave, copy = mover.run("BEGIN; SELECT wave, copy FROM moves ORDER BY 1 LIMIT 1 FOR UPDATE")[0]
    job.run("SET lock_timeout = '10s'; DELETE FROM copies WHERE id = %s", copy)
    mover.run("CALL finish_move(%s, %s); COMMIT", wave, copy)
    apply_all(job)


def test_shards_that_would_wait_for_each_other(job):
    """The best plan swaps 1 and 3, and no disk has room for that. Moving 2 helps a little."""
    job.run(
        """TRUNCATE shards, copies, copy_calls, moves;
        INSERT INTO shards VALUES ('x', 'x', 100, 100), ('y', 'y', 100, 1000);
        INSERT INTO copies VALUES (1, 1, 70, 200, 'x'), (2, 2, 5, 10, 'x'), (3, 3, 70, 0, 'y')"""
    )
    plan(job)
    assert job.run("TABLE moves") == [(1, 2, "x", "y")]
    assert job.run(LAST_EXCESS)[0] == (1300, 1200)


def test_a_new_plan_starts_from_a_queue_that_stopped_half_way(job):
    drain(job)
    plan(job)
    job.run("CALL apply_wave()")
    assert job.run("SELECT 1 FROM moves")
    plan(job, 5000)
    firsts = "SELECT DISTINCT ON (copy) copy, source FROM moves ORDER BY copy, wave"
    assert set(job.run(firsts)) <= set(job.run(PLACEMENT))
    apply_all(job)
    assert job.run("SELECT 1 FROM copies WHERE shard = 'a-1'") == []


def test_movers_share_the_waves_and_survive_a_failure(job, tmp_path):
    drain(job)
    job.run("INSERT INTO copies VALUES (600, 600, 5, 0.1)")
    plan(job, 200)
    queue = job.run("SELECT wave, copy::text, coalesce(source, ''), target FROM moves ORDER BY 1")
    expected = dict(job.run(PLACEMENT)) | {int(id): target for _, id, _, target in queue}
    mover, log, script = build_client("libpq_mover", tmp_path), tmp_path / "log", tmp_path / "copy"

    def start(failing):
        script.write_text(f'#!/bin/sh\n[ "$1" != "{failing}" ] && echo "$1,$2,$3" >>{log}\n')
        script.chmod(0o755)
        return lambda: subprocess.Popen([mover, script], env=job.environment)

    wave, failing, *_ = queue[len(queue) // 2]
    assert start(failing)().wait() == 1
    assert job.value("SELECT min(wave) FROM moves") == wave > 1
    assert job.run(FAULTS) == []
    launch = start("none")
    assert [process.wait() for process in [launch(), launch()]] == [0, 0]

    wave_of = {",".join(move): wave for wave, *move in queue}
    made = log.read_text().split()
    assert sorted(made) == sorted(wave_of)
    assert [wave_of[move] for move in made] == sorted(wave_of.values())
    assert dict(job.run(PLACEMENT)) == expected and job.run("TABLE moves") == []
