"""The resident memory of a kernel: with its page loaded, and over 1,000 slider moves."""

import random

from playwright.sync_api import Browser

from benchmarks import stage
from tests.commands import Server, eventually
from tests.students import Student


def megabytes(server: Server) -> float:
    (kernel,) = server.kernel_processes
    return float(kernel.memory_full_info().uss / 1e6)


def loaded(browser: Browser, server: Server, name: str) -> float:
    with stage.visit(browser, server, name) as page:
        stage.finish_loading(page)
        size = megabytes(server)
    eventually(lambda: not server.kernel_processes)
    return size


def in_use(server: Server, lesson: str) -> list[float]:
    """After each 100 of 1,300 moves, to random places on all the lesson's sliders."""
    student, dice, sizes = Student(server.address).open(lesson).connect(), random.Random(0), []
    for cell in student.cells:
        student.run_cell(cell)
    (kernel,) = server.kernel_processes
    for _ in range(13):
        for _ in range(100):
            student.slide(dice.choice(student.sliders), dice.random())
        while kernel.cpu_percent(0.5) > 20:  # slow curves are computed when the sliders rest
            student.run_cell(student.cells[0])
        sizes.append(megabytes(server))
    student.leave()
    eventually(lambda: not server.kernel_processes)
    return sizes


def main() -> None:
    with stage.browser() as browser, stage.course() as course, stage.plain_voila() as voila:
        bare = loaded(browser, voila, stage.publish(voila, "bare", "page([[(500, True)]])"))
        print(f"The bare page's kernel has {bare:.0f} MB of its own.\n")
        print("| Lesson | loaded, MB | ÷ bare | after 300 moves | 1,000 later |")
        print("|---|--:|--:|--:|--:|")
        for lesson in stage.LESSONS:
            size = loaded(browser, course, lesson)
            _, _, warm, *_, last = in_use(course, lesson)
            print(f"| {lesson} | {size:.0f} | {size / bare:.2f} | {warm:.0f} | {last:.0f} |")
