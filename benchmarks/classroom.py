"""A load test on the loopback address: a class opens a lesson at once, and then works in it."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

from benchmarks import stage
from tests.commands import Server, eventually, is_alive
from tests.students import Student

STUDENTS, ON_A_RIG, LESSON = 30, 10, "02-robustness.ipynb"
DRAGS, MOVES_IN_A_DRAG, RIG_SECONDS = 8, 10, 40
SECONDS_BETWEEN_DRAGS, SECONDS_BETWEEN_MOVES, TICK = 5.0, 0.05, 0.25


def arrive(student: Student, page: str, seated: list[Student]) -> tuple[float, float]:
    """Seconds to the first panel, and to the whole page."""
    start = time.perf_counter()
    cells = [x for x in student.open(page).connect().cells if x.startswith("cell")]
    for cell in cells[:1]:
        student.run_cell(cell)
    first = time.perf_counter() - start
    time.sleep(first / 2 if cells else 0)  # as lesson.js does
    for cell in cells[1:]:
        student.run_cell(cell)
    whole = time.perf_counter() - start
    seated.append(student)
    while len(seated) < STUDENTS and time.perf_counter() < start + student.patience:
        time.sleep(2)
        student.ask("kernel_info_request", {})  # reads the server's pings, as a browser would
    return first, whole


def seat(server: Server, page: str, pool: ThreadPoolExecutor) -> tuple[list[Student], list[float]]:
    """The class; its median seconds to the first panel and to all; and MB for each student."""
    students = [Student(server.address, patience=150, is_modern=True) for _ in range(STUDENTS)]
    times = zip(*pool.map(partial(arrive, page=page, seated=[]), students), strict=True)
    first, whole = map(median, times)
    private = median(kernel.memory_full_info().uss for kernel in server.kernel_processes)
    everything = sum(process.memory_full_info().pss for process in server.processes) / STUDENTS
    return students, [first, whole, private / 1e6, everything / 1e6]


def drag(student: Student, seed: int) -> list[float]:
    dice, times = random.Random(seed), []
    for turn in range(DRAGS):
        time.sleep(dice.uniform(0, 2 * SECONDS_BETWEEN_DRAGS))
        for move in range(MOVES_IN_A_DRAG):
            start = time.perf_counter()
            if not student.slide(student.sliders[0], 0.03 * move + 0.1 + 0.5 * (turn % 2)):
                raise SystemExit(f"Student {seed} moved a slider, and no curve followed.")
            times.append(time.perf_counter() - start)
            time.sleep(max(SECONDS_BETWEEN_MOVES - times[-1], 0))
    return times


def shower(student: Student, seed: int) -> list[float]:
    dice, times = random.Random(seed), []
    student.leave()
    student.widgets.clear()
    student.open("index.ipynb").connect().run_cell("cell-0")
    for _ in range(round(RIG_SECONDS / TICK)):
        start = time.perf_counter()
        if not student.ask_the_rig(do="tick", seconds=TICK, hand=dice.uniform(0, 100)):
            raise SystemExit(f"Student {seed} turned the tap, and no water followed.")
        times.append(time.perf_counter() - start)
        time.sleep(max(TICK - times[-1], 0))
    return times


def main() -> None:
    with ThreadPoolExecutor(STUDENTS) as pool:
        with stage.plain_voila("--VoilaExecutor.startup_timeout=300") as voila:
            _, theirs = seat(voila, stage.publish(voila, "bare", "page([[(500, True)]])"), pool)
        with stage.course("--token", "a-load-test-only") as server:
            students, ours = seat(server, LESSON, pool)
            jobs = [
                pool.submit(shower if index < ON_A_RIG else drag, student, index)
                for index, student in enumerate(students)
            ]
            answers = [[1e3 * x for x in job.result()] for job in jobs]
            list(pool.map(Student.leave, students[::2]))
            eventually(lambda: len(server.kernel_processes) == STUDENTS // 2)
            if "Traceback" in server.output:
                raise SystemExit(server.output)
            processes = server.processes
            server.process.kill()
            eventually(lambda: not any(map(is_alive, processes)), seconds=10)

    print("| | pidlab | bare | pidlab ÷ bare |\n|---|--:|--:|--:|")
    names = (
        "First panel, s",
        "Whole page, s",
        "A kernel's private memory, MB",
        "All memory ÷ 30, MB",
    )
    for name, mine, other in zip(names, ours, theirs, strict=True):
        print(f"| {name} | {mine:.1f} | {other:.1f} | {mine / other:.2f} |")
    print("\n| Answer to | median, ms | slowest, ms |\n|---|--:|--:|")
    for name, lists in (("a drag", answers[ON_A_RIG:]), ("a rig", answers[:ON_A_RIG])):
        times = [x for each in lists for x in each]
        print(f"| {name} | {median(times):.0f} | {max(times):.0f} |")
    print("\nNone failed. Half left, the server was killed, and no kernel remained.")
