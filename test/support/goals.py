"""Random calls of ssfm_assign with goals, and their values both in fractions and in plain SQL."""

from collections import Counter, namedtuple
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

SCHEMA = """
    CREATE TABLE items (id int, a numeric, b float8, zone text, team int, start int, pin int,
        bundle int, is_fixed boolean);
    CREATE TABLE bins (id int, zone text, room numeric, price numeric, speed int,
        zone_room numeric);
    CREATE TABLE links (members int[], weight numeric);
    CREATE TABLE plan (id int, bin int, moved boolean)"""
ROWS = "FROM plan JOIN items v USING (id) JOIN holders part ON part.id = plan.bin"
BY_ZONE = " OVER (PARTITION BY part.zone)"

Item = namedtuple("Item", "id a b zone team start pin bundle is_fixed")
Bin = namedtuple("Bin", "id zone room price speed zone_room")

# The argument's text, a function of a plan, and the same in SQL.
Formula = namedtuple("Formula", "text value sql")
# The same for each holder, with the key that groups the parts. Its SQL is about the holder `h`.
Amount = namedtuple("Amount", "text value sql key")


def exact(number):
    return Fraction(Decimal(repr(number)) if isinstance(number, float) else number)


# Each is an aggregate, its SQL, and what an item adds in a bin.
PLAIN_TOTALS = [
    ("count(*)", "count(*)", lambda v, p: 1),
    ("sum(a)", "sum(a)", lambda v, p: v.a),
    ("sum(b)", "sum(b::text::numeric)", lambda v, p: v.b),
    ("count(team)", "count(team)", lambda v, p: v.team is not None),
    ("sum(a - 2)", "sum(a - 2)", lambda v, p: v.a - 2),
]
MOVED_TOTALS = [
    (*["sum(a) FILTER (WHERE moved)"] * 2, lambda v, p: v.a * (v.start != p.id)),
    (*["count(*) FILTER (WHERE NOT moved)"] * 2, lambda v, p: v.start == p.id),
]
PAIR_TOTALS = [
    (*["sum(a * part.price)"] * 2, lambda v, p: v.a * p.price),
    (*["sum(mod(team * part.speed, 5)) FILTER (WHERE team > 0)"] * 2,
     lambda v, p: (v.team or 0) * p.speed % 5),
    ("count(*) FILTER (WHERE zone <> part.zone)", "count(*) FILTER (WHERE v.zone <> part.zone)",
     lambda v, p: p.zone is not None and v.zone != p.zone),
    (*["sum(part.speed - a) FILTER (WHERE moved)"] * 2,
     lambda v, p: (p.speed - v.a) * (v.start != p.id)),
]  # fmt: skip


class Case:
    """Fixed items may enter only the first bin. They put a case past the exhaustive search."""

    def __init__(self, seed, n=None, nfixed=0):
        self.random = random = Random(seed)
        self.is_open = nfixed == 0 and random.random() < 0.2
        nparts = random.randint(2, 4 if n is None else 7)
        self.n = n or random.randint(2, 5 if self.is_open else {2: 8, 3: 6, 4: 5}[nparts])
        self.has_start = random.random() < 0.5
        self.draw_tables(nparts, nfixed)
        self.terms = [self.draw_term(loose=True) for _ in range(random.choice([0, 1, 1, 2]))]
        self.goals = [self.draw_goal() for _ in range(random.choice([1, 1, 2, 2, 3]))]
        self.most_moved = random.choice([None, None, self.n // 2]) if self.has_start else None
        self.move_cost = random.choice([None, 0, Decimal("0.25")]) if self.has_start else None

    def draw_tables(self, nparts, nfixed):
        random, n = self.random, self.n
        scale = Decimal(10) ** random.choice([0, 0, 0, -3, 9])

        def sometimes(odds, value):
            return value if random.random() < odds else None

        pins, bundles = random.choice([0, 0, 0.15]), random.choice([0, 0, 0.3])
        self.items = [
            Item(
                *(id, random.choice([0, 1, 2, 3, 5, 8, 13]) * scale),
                random.choice([0.0, 0.1, random.random(), random.lognormvariate(0, 3)]),
                *(random.choice("xyz"), sometimes(0.8, random.randrange(n // 2 + 1))),
                sometimes(self.has_start * 0.97, random.randint(1, nparts)),
                sometimes(pins * (i < n), random.randint(1, nparts)),
                *(sometimes(bundles * (i < n), random.randrange(n)), i >= n),
            )
            for i, id in enumerate(random.sample(range(-50, 10**6), n + nfixed))
        ]
        mean = sum(v.a for v in self.items) / nparts
        zone_rooms = {zone: round(mean * random.randint(2, 4)) for zone in ("x", "y", None)}
        zones = [random.choice(["x", "x", "y", "y", None]) for _ in range(nparts)]
        self.bins = [
            Bin(i + 1, zone, round(mean * random.randint(8, 25) / 10, 3) + scale,
                Decimal(random.randint(-1, 30)) / 2, random.randint(1, 4), zone_rooms[zone])
            for i, zone in enumerate(zones)
        ]  # fmt: skip
        if self.is_open:
            self.bins = [Bin(i + 1, *[None] * 5) for i in range(max(n + 1, nparts))]
        width = random.choice([2, 2, 4])
        ends = [v.id for v in self.items[:n]] + [-99] * (random.random() < 0.15)
        self.links = [
            (random.sample(ends, min(random.randint(2, width), len(ends))),
             Decimal(random.choice(["0", "1", "1", "2.5", "7", "1000"])))
            for _ in range(random.randint(1, 2 * n))
        ]  # fmt: skip
        self.is_graph = width == 2

    def holders(self, plan, key):
        """Each one's first bin, and its items with their bins."""
        found = {} if self.is_open else {getattr(p, key): (p, []) for p in reversed(self.bins)}
        for v, p in plan:
            found.setdefault(getattr(p, key), (p, []))[1].append((v, p))
        return found.values()

    def draw_key(self):
        return ("zone", BY_ZONE) if not self.is_open and self.random.random() < 0.25 else ("id", "")

    def draw_total(self, only_pairs=False):
        kinds = MOVED_TOTALS + PAIR_TOTALS * (2 * (not self.is_open))
        text, sql, each = self.random.choice(kinds + PLAIN_TOTALS * (3 * (not only_pairs)))
        key, over = ("id", "") if only_pairs else self.draw_key()
        sql = f"(SELECT coalesce({sql}, 0) {ROWS} WHERE part.{key} IS NOT DISTINCT FROM h.{key})"
        return Amount(text + over, lambda held: sum(exact(each(*x)) for x in held), sql, key)

    def draw_value(self):
        key, over = self.draw_key()
        inside = f"""SELECT count(*) {ROWS}
            WHERE part.{key} IS NOT DISTINCT FROM h.{key} AND v.id = ANY (members)"""
        sql = f"""(SELECT coalesce(sum(weight), 0) FROM links
            WHERE ({inside}) BETWEEN 1 AND cardinality(members) - 1)"""

        def value(held):
            ids = {v.id for v, _ in held}
            return sum(exact(w) for ends, w in self.links if 0 < len(ids & {*ends}) < len(ends))

        return Amount("value()" + over, value, sql, key)

    def over_holders(self, aggregate, each, key):
        rows = f"SELECT DISTINCT ON ({key}) * FROM holders ORDER BY {key}, id"
        return f"(SELECT coalesce({aggregate}({each}), 0) FROM ({rows}) AS h)"

    def draw_term(self, loose=False):
        """Its value is its excess."""
        random = self.random
        key, over = self.draw_key()
        rows = f"{ROWS} WHERE part.{key} IS NOT DISTINCT FROM h.{key}"
        limit = random.randint(1, 2) + loose * self.n // 6

        def teams(held):
            return Counter(v.team for v, _ in held if v.team is not None).values()

        if random.random() < 0.2:
            sql = f"""(SELECT sum(greatest(count - {limit}, 0))
                FROM (SELECT count(team) {rows} GROUP BY team) AS teams)"""
            return Formula(
                f"count_per(team){over} <= {limit}",
                lambda plan: sum(
                    max(c - limit, 0) for _, held in self.holders(plan, key) for c in teams(held)
                ),
                self.over_holders("sum", sql, key),
            )
        amount = self.draw_total()
        if random.random() < 0.15:
            sql = f"(SELECT count(DISTINCT team) {rows})"
            amount = Amount(f"count(DISTINCT team){over}", lambda held: len(teams(held)), sql, key)
        return self.draw_range(amount, loose)

    def draw_range(self, amount, loose):
        random = self.random
        some = [amount.value(held) for _, held in self.holders(self.random_plan(), amount.key)]
        ends = [min(some), max(some)] if loose else sorted(random.choices(some, k=2))
        least, most = (round(Decimal(x.numerator) / x.denominator, 4) for x in map(Fraction, ends))
        form = random.choice(["{0} <= {2}"] * 3 + ["{0} >= {1}", "{0} BETWEEN {1} AND {2}"])
        most = max(most, 0)
        column = "room" if amount.key == "id" else "zone_room"
        by_part = amount.text.startswith("sum(a)") and not self.is_open and random.random() < 0.6
        sides = [f"greatest({least} - {amount.sql}, 0)"] * ("{1}" in form)
        sides += [f"greatest({amount.sql} - {f'h.{column}' if by_part else most}, 0)"] * (
            "{2}" in form
        )

        def excess(plan):
            total = 0
            for first, held in self.holders(plan, amount.key):
                own, top = amount.value(held), getattr(first, column) if by_part else most
                total += max(exact(least) - own, 0) if "{1}" in form else 0
                total += max(own - exact(top), 0) if "{2}" in form else 0
            return total

        text = form.format(amount.text, least, f"part.{column}" if by_part else most)
        return Formula(text, excess, self.over_holders("sum", " + ".join(sides), amount.key))

    def draw_crossing(self):
        name, factor = self.random.choice(
            [("value", "t / 2.0"), ("cut", "1"), ("cut", "1"), ("fanout", "t - 1")]
        )
        key, over = self.draw_key()
        touched = f"""SELECT count(*) AS t FROM (
            SELECT DISTINCT part.{key}, part.id IS NULL FROM unnest(members) AS id
            LEFT JOIN plan USING (id) LEFT JOIN holders part ON part.id = bin) AS kinds"""

        def crossing(plan):
            where = {v.id: getattr(p, key) for v, p in plan} | {-99: "outside"}
            spans = [(len({where[v] for v in ends if v in where}), w) for ends, w in self.links]
            return sum(
                exact(w) * {"value": Fraction(t, 2), "cut": 1, "fanout": t - 1}[name]
                for t, w in spans
                if t > 1
            )

        sql = f"""(SELECT coalesce(sum(weight * ({factor})), 0)
            FROM links, LATERAL ({touched}) AS span WHERE t > 1)"""
        return Formula(f"{name}(){over}", crossing, sql)

    def draw_parts_used(self):
        key, over = self.draw_key()
        is_priced = key == "id" and not self.is_open and self.random.random() < 0.6
        used = f"EXISTS (SELECT {ROWS} WHERE part.{key} IS NOT DISTINCT FROM h.{key})::int"
        return Formula(
            f"parts_used({'part.price' * is_priced}){over}",
            lambda plan: sum(
                exact(p.price) if is_priced else 1 for p, held in self.holders(plan, key) if held
            ),
            self.over_holders("sum", used + " * h.price" * is_priced, key),
        )

    def draw_spread(self):
        name = self.random.choice(["max", "max", "min", "variance"])
        amount = self.draw_value() if self.random.random() < 0.2 else self.draw_total()
        rates = [("", lambda p: 1), (" / 3", lambda p: Fraction(1, 3))]
        if amount.key == "id" and not self.is_open:
            rates += [(" / part.room", lambda p: 1 / exact(p.room))] * 2
            rates += [(" * part.price", lambda p: exact(p.price))]
        rate_text, rate = self.random.choice(rates)

        def spread(plan):
            xs = [
                amount.value(held) * Fraction(rate(p)) for p, held in self.holders(plan, amount.key)
            ]
            if name != "variance" or not xs:
                return (max if name == "max" else min)(xs, default=0)
            return sum((x - sum(xs) / len(xs)) ** 2 for x in xs) / max(len(xs) - 1, 1)

        each = f"round({amount.sql}, 60){rate_text.replace('part.', 'h.')}"
        sql = self.over_holders(name, each, amount.key)
        return Formula(f"{name}({amount.text}{rate_text})", spread, sql)

    def draw_splits(self):
        key, over = self.draw_key()

        def splits(plan):
            pairs = {(v.team, getattr(p, key)) for v, p in plan if v.team is not None}
            return len(pairs) - len(dict(pairs))

        pairs = f"SELECT DISTINCT team, part.{key} {ROWS} WHERE team IS NOT NULL"
        sql = f"(SELECT count(*) - count(DISTINCT team) FROM ({pairs}) AS pairs)"
        return Formula(f"splits(team){over}", splits, sql)

    def draw_scatter(self):
        names = self.random.choice(["a", "b", "ab"])
        weight = self.random.choice([None, None, "a", "b"])

        def scatter(plan):
            total = 0
            for (_, held), name in product(self.holders(plan, "id"), names):
                ws = [exact(getattr(v, weight)) if weight else 1 for v, _ in held]
                xs = [exact(getattr(v, name)) for v, _ in held]
                mean = Fraction(sum(w * x for w, x in zip(ws, xs))) / (sum(ws) or 1)
                total += sum(w * (x - mean) ** 2 for w, x in zip(ws, xs))
            return total

        w = f"round({weight or 1}::text::numeric, 60)"
        mean = f"sum({w} * x) OVER own / nullif(sum({w}) OVER own, 0)"
        places = ", ".join(f"('{name}', {name}::text::numeric)" for name in names)
        sql = f"""(SELECT coalesce(round(sum(w * d * d), 50), 0) FROM (
            SELECT {w} AS w, x - {mean} AS d {ROWS}, LATERAL (VALUES {places}) AS places (name, x)
            WINDOW own AS (PARTITION BY bin, name)) AS distances)"""
        text = ", ".join([*names] + [f"weight => {weight}"] * bool(weight))
        return Formula(f"scatter({text})", scatter, sql)

    def draw_modularity(self):
        resolution = self.random.choice(["", "", "0.5", "3", "0"])
        ids = {v.id for v in self.items}
        total = sum(exact(w) * len(ids & {*ends}) for ends, w in self.links)

        def modularity(plan):
            result = 0
            for _, held in self.holders(plan, "id") if total else []:
                own = [(len({v.id for v, _ in held} & {*ends}), exact(w)) for ends, w in self.links]
                result += sum(2 * w for count, w in own if count == 2) / total
                result -= Fraction(resolution or 1) * (sum(c * w for c, w in own) / total) ** 2
            return result

        ends = "FROM links, unnest(members) AS id JOIN plan USING (id)"
        all_ends = f"(SELECT round(nullif(sum(weight), 0), 60) {ends})"
        inner = "(SELECT count(*) FROM plan p WHERE p.id = ANY (members) AND p.bin = plan.bin) = 2"
        sql = f"""(SELECT coalesce(round(sum(share), 50), 0) FROM (
            SELECT coalesce(sum(weight) FILTER (WHERE {inner}), 0) / {all_ends}
                - {resolution or 1} * (sum(weight) / {all_ends}) ^ 2 AS share
            {ends} GROUP BY bin) AS shares)"""
        return Formula(f"modularity({resolution})", modularity, sql)

    def draw_measure(self):
        kind = self.random.randrange(13)
        if kind < 2:
            term = self.draw_term()
            return term._replace(text=f"excess({term.text})")
        if kind < 4:
            total = self.draw_total(only_pairs=True)
            return Formula(total.text, total.value, self.over_holders("sum", total.sql, "id"))
        draws = [self.draw_crossing] * 2 + [self.draw_parts_used] + [self.draw_spread] * 2
        draws += [self.draw_splits, self.draw_scatter]
        draws += [self.draw_modularity if self.is_graph else self.draw_scatter] * 2
        inner = draws[kind - 4]()
        if self.random.random() < 0.85:
            return inner
        limit, sign = round(inner.value(self.random_plan())), self.random.choice([1, 1, -1])
        return Formula(
            f"excess({inner.text} {'<=' if sign > 0 else '>='} {limit})",
            lambda plan: max(sign * (inner.value(plan) - limit), 0),
            f"greatest({sign} * ({inner.sql} - {limit}), 0)",
        )

    def draw_goal(self):
        """Its value and SQL are as it is written, and its sign says which way is better."""
        random = self.random
        count = random.choice([1, 1, 1, 2, 3])
        factors = random.choices(
            ["1", "1", "1", "10", "0.5", "-1", "0"], [9, 9, 9, 4, 4, 2, 1], k=count
        )
        terms = [(factor, self.draw_measure()) for factor in factors]
        sign = -1 if random.random() < (0.8 if terms[0][1].text[:3] == "mod" else 0.12) else 1
        text = " + ".join(m.text if f == "1" else f"{f} * {m.text}" for f, m in terms)
        goal = Formula(
            text + " DESC" * (sign < 0),
            lambda plan: sum(Fraction(f) * m.value(plan) for f, m in terms),
            " + ".join(f"{f} * {m.sql}" for f, m in terms),
        )
        return goal, sign, all(m.text.startswith("excess") for _, m in terms)

    def random_plan(self):
        bins = self.bins[:4] if self.is_open else self.bins
        return [(v, bins[0] if v.is_fixed else self.random.choice(bins)) for v in self.items]

    def plans(self):
        choices = [self.bins[:1] if v.is_fixed else self.bins for v in self.items]
        return ([*zip(self.items, bins)] for bins in product(*choices))

    def start(self):
        return [(v, self.bins[v.start - 1]) for v in self.items if v.start is not None]

    def moves(self, plan):
        return sum(v.start not in (None, p.id) for v, p in plan)

    def is_feasible(self, plan):
        bundles = {(v.bundle, p.id) for v, p in plan if v.bundle is not None}
        return (
            len(plan) == len(self.items)
            and all(v.pin in (None, p.id) and (p.id == 1 or not v.is_fixed) for v, p in plan)
            and len(bundles) == len(dict(bundles))
            and (self.most_moved is None or self.moves(plan) <= self.most_moved)
            and all(term.value(plan) == 0 for term in self.terms)
        )

    def values(self, plan):
        """Less is better."""
        return [sign * goal.value(plan) for goal, sign, _ in self.goals]

    def price_of_move(self):
        if self.move_cost is not None or not self.has_start or self.goals[-1][2]:
            return exact(self.move_cost or 0)
        return abs(self.values(self.start())[-1]) / Fraction(10 * len(self.items))

    def rank(self, plan, price_of_move):
        *earlier, last = self.values(plan)
        return [*earlier, last + price_of_move * self.moves(plan), self.moves(plan)]

    def store(self, db, order=None):
        for table, rows in (("items", self.items), ("bins", self.bins), ("links", self.links)):
            db.fill(table, [*map(tuple, order.sample(rows, len(rows)) if order else rows)])

    def call(self, effort=1):
        pairs = "SELECT members[1] AS source, members[2] AS target, weight FROM links"
        terms = [term.text for term in self.terms]
        terms += ["every(NOT is_fixed OR part.id = 1)"] * (len(self.items) > self.n)
        query = """SELECT id::int, part::int, moved
            FROM ssfm_assign(%s, %s, 'items', %s, %s, 'pin', 'bundle', %s, %s, %s, %s)"""
        return (
            *(query, pairs if self.is_graph else "links", " AND ".join(terms) or "true"),
            *("any" if self.is_open else "bins", "start" if self.has_start else None),
            None if self.move_cost is None else str(self.move_cost),
            None if self.most_moved is None else f"count(*) <= {self.most_moved}",
            *(", ".join(goal.text for goal, *_ in self.goals), effort),
        )

    def plan_of(self, rows):
        part = {id: number for id, number, _ in rows}
        return [(v, self.bins[part[v.id] - 1]) for v in self.items]

    def values_in_sql(self, db, rows):
        db.fill("plan", rows)
        used = " WHERE id IN (SELECT bin FROM plan)" * self.is_open
        goals = ", ".join(f"({goal.sql})::numeric" for goal, *_ in self.goals)
        return db.run(f"WITH holders AS (SELECT * FROM bins{used}) SELECT {goals}")[0]
