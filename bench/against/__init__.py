"""The guard against going backwards: the working tree beside another commit.

cases/        what is called, and on what; case.py says what a case is
shapes.py     the graphs and weights that cases draw
tables.py     their rows, as a server loads them
server.py     one call on one server, timed and cancelled by processor time
race.py       one case on both servers
verdicts.py   what fails
guard.py      all cases, within the budget
summary.py    the tables at the end
"""
