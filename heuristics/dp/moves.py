"""The moves from one layer of labels to the next, grouped by the set of jobs that they reach."""

import numpy as np

from heuristics.compiled import inlined, inner, kernel
from heuristics.dp import tables as col
from heuristics.dp.labels import FRONTIER, IDLE, STATE, served, time_mode
from heuristics.dp.tables import Tables
from heuristics.flat import FAR, Ints

# Columns of a move: a range of labels with one set, the job that they serve, and the next move to the same set.
BEGIN, END, NEXT_JOB, SIBLING = range(MOVE_COLUMNS := 4)


@kernel
def list_moves(tables: Tables, labels: Ints, depth: int, halt: Ints) -> tuple[Ints, Ints]:
    """All moves from labels that have served `depth` jobs, and the first move to each set. It also fills in IDLE."""
    bits, jobs = FRONTIER + tables.write.shape[1], len(tables.job)
    moves, count = np.empty((64, MOVE_COLUMNS), np.int64), 0
    times = np.empty(tables.point.shape[1], np.int64)
    begin = 0
    while begin < len(labels) and not halt[0]:
        end = begin
        while end < len(labels) and labels[end, STATE] == labels[begin, STATE]:
            labels[end, IDLE] = FAR
            end += 1
        job, idle = first_waiting(labels, begin, bits), FAR
        last = jobs - 1
        if tables.shift >= 0:
            last = job if job + tables.shift == depth else min(last, depth + tables.shift)
        while job <= last and tables.job[job, col.SOONEST] < idle:
            if _ready(tables, labels, begin, bits, job):
                if count == len(moves):
                    moves = doubled(moves)
                moves[count, BEGIN], moves[count, END], moves[count, NEXT_JOB] = begin, end, job
                count += 1
                if tables.shift < 0:  # to move a job into a gap would shift others
                    idle = -FAR
                    for row in range(begin, end):
                        labels[row, IDLE] = min(labels[row, IDLE], _cleared(tables, labels, row, job, times))
                        idle = max(idle, labels[row, IDLE])
            job += 1
        begin = end
    firsts = np.empty(count, np.int64)
    return moves, firsts[: _group(labels, bits, moves, firsts, np.full(2 * count + 1, -1, np.int64))]


@kernel
def doubled(table: Ints) -> Ints:
    larger = np.empty((2 * len(table), table.shape[1]), np.int64)
    for row in range(len(table)):
        copy_row(table, row, larger, row)
    return larger


@inlined
def copy_row(source: Ints, row: int, target: Ints, place: int) -> None:
    for column in range(source.shape[1]):
        target[place, column] = source[row, column]


@inlined
def first_waiting(labels: Ints, row: int, bits: int) -> int:
    job = 0
    while labels[row, bits + (job >> 6)] == -1:
        job += 64
    while served(labels, row, bits, job):
        job += 1
    return job


@inlined
def word_after(labels: Ints, row: int, bits: int, word: int, job: int) -> int:
    """A word of a label's set, once this job is served too."""
    return int(labels[row, bits + word] | (1 << (job & 63) if job >> 6 == word else 0))


@inlined
def _ready(tables: Tables, labels: Ints, row: int, bits: int, job: int) -> bool:
    ready = not served(labels, row, bits, job)
    for index in range(tables.job[job, col.BEFORE], tables.job[job, col.BEFORE_END]):
        ready = ready and served(labels, row, bits, tables.before[index])
    return ready


@inlined
def _cleared(tables: Tables, labels: Ints, row: int, job: int, times: Ints) -> int:
    """The time by which a job could have gone next at its least cost, and be out of everybody's way.

    For a job that is to be given up, it is `job - FAR`, which leaves no time for any other move.
    """
    own, cleared, fits = tables.mode, FAR, False
    for mode in range(tables.job[job, col.MODE], tables.job[job, col.MODE_END]):
        kind, due = own[mode, col.KIND], own[mode, col.DUE]
        least = due if tables.job[job, col.EARLY_WEIGHT] else -FAR
        entry = time_mode(tables, mode, labels, row, least, False, times)
        if entry > own[mode, col.ENTRY_LATEST]:
            entry = time_mode(tables, mode, labels, row, least, True, times)
        time = times[tables.kind[kind, col.POINTS] - 1]
        in_window = entry <= own[mode, col.ENTRY_LATEST] and time <= own[mode, col.LATEST]
        if in_window and (time <= due or not tables.forgoes):
            outside = entry - own[mode, col.ENTRY_DUE]
            no_cheaper = own[mode, col.SLIP] + (max(time, due) + outside if outside > 0 else time)
            cleared = min(cleared, max(time + tables.kind[kind, col.CLEAR], no_cheaper))
            fits = True
    return job - FAR if tables.forgoes and not fits else cleared


@inner
def _group(labels: Ints, bits: int, moves: Ints, firsts: Ints, table: Ints) -> int:
    """Chain the moves that reach the same set, through a hash `table`. Returns the number of sets."""
    words, sets = labels.shape[1] - bits, 0
    for move in range(len(firsts)):
        row, job, key = moves[move, BEGIN], moves[move, NEXT_JOB], 0
        for word in range(words):
            key = (key ^ word_after(labels, row, bits, word, job)) * 0x2545F4914F6CDD1D
            key ^= key >> 29
        place = (key & (1 << 62) - 1) % len(table)
        while table[place] >= 0:
            other, same = table[place], True
            for word in range(words):
                theirs = word_after(labels, moves[other, BEGIN], bits, word, moves[other, NEXT_JOB])
                same = same and theirs == word_after(labels, row, bits, word, job)
            if same:
                break
            place = (place + 1) % len(table)
        other = table[place]
        if other < 0:
            table[place], firsts[sets], moves[move, SIBLING], sets = move, move, -1, sets + 1
        else:
            moves[move, SIBLING], moves[other, SIBLING] = moves[other, SIBLING], move
    return sets
