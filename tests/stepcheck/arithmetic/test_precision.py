import threading

import flint

from stepcheck.arithmetic.balls import precision


def test_threads_neither_share_a_precision_nor_leave_one_behind():
    before, seen = flint.ctx.prec, []
    entered, left = threading.Event(), threading.Event()

    def other():
        with precision(500):
            entered.set()
            left.wait(100)
            seen.append(flint.ctx.prec)

    thread = threading.Thread(target=other)
    with precision(100):
        thread.start()
        entered.wait(0.2)
        seen.append(flint.ctx.prec)
    left.set()
    thread.join()
    assert (seen, flint.ctx.prec) == ([100, 500], before)
