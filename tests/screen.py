"""A program in a pseudo-terminal, and what its screen shows."""

import os
import signal
import time

import pytest

pexpect, pyte = pytest.importorskip("pexpect"), pytest.importorskip("pyte")


def _heed_ctrl_c():
    """Tests that are run as a background job ignore SIGINT, and a child would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Screen:
    def __init__(self, command, rows=40, columns=80, **environment):
        if os.name == "nt":
            pytest.skip("needs a pseudo-terminal")
        self.terminal = pyte.Screen(columns, rows)
        self.raw = b""
        self._stream = pyte.ByteStream(self.terminal)
        usual = os.environ | {"TERM": "xterm-256color", "LC_ALL": "", "PYTHONUTF8": "1", "PAGER": ""}
        self.child = pexpect.spawn(
            command[0], command[1:], dimensions=(rows, columns), env=usual | environment, preexec_fn=_heed_ctrl_c
        )
        self.child.delaybeforesend = None
        # A real terminal answers when it is asked where its cursor is.
        self.terminal.write_process_input = self.child.send

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    @property
    def text(self):
        return "\n".join(self.terminal.display)

    def send(self, keys):
        self.child.send(keys)
        return self

    def wait_until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline, self.text
            try:
                data = self.child.read_nonblocking(65536, 0.05)
            except pexpect.TIMEOUT:
                continue
            except pexpect.EOF:
                self.child.wait()
                assert condition(), self.text
                break
            self.raw += data
            self._stream.feed(data)
        return self

    def wait_for(self, text):
        return self.wait_until(lambda: text in self.text)

    def interrupt(self):
        """A Ctrl-C that comes while the prompt is still closing goes to the prompt, so it is pressed until it tells."""
        pressed = 0.0

        def has_stopped():
            nonlocal pressed
            if "stopped" not in self.text and time.monotonic() > pressed + 1:
                pressed = time.monotonic()
                self.send("\x03")
            return "stopped" in self.text

        return self.wait_until(has_stopped)

    def prompt(self):
        """Wait for an empty prompt, after what was last sent has been echoed."""
        return self.wait_until(lambda: self.terminal.display[self.terminal.cursor.y].rstrip() == "tvm>")

    def exit_code(self):
        self.wait_until(lambda: self.child.flag_eof)
        return self.child.exitstatus
