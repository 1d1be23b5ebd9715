"""Child processes do not outlive gc3's interest in them."""

import signal
import sys
import threading
import time

import pytest

from gc3core.support import processes
from tests.helpers import has_ended


@pytest.mark.skipif(sys.platform == "win32", reason="it has no signals for a thread")
def test_ctrl_c_during_a_start_ends_the_child(monkeypatch):
    started = []

    def interrupt(sign, pid):
        if sign == "+":
            started.append(pid)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            time.sleep(0.1)

    monkeypatch.setattr(processes, "_tell_guard", interrupt)
    with pytest.raises(KeyboardInterrupt):
        processes.Child([sys.executable, "-c", "import time; time.sleep(200)"])
    assert has_ended(*started)
