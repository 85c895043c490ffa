"""Run Python as someone whom the permissions of files bind, even if the tests run as root."""

import os
import shutil
import subprocess
import sys

import pytest


def run_python(*arguments, **options):
    command = [sys.executable, *arguments]
    if os.geteuid() == 0:
        give_up = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"]
        if not shutil.which("setpriv") or subprocess.run([*give_up, "true"], capture_output=True).returncode:
            pytest.skip("root may write anywhere, and setpriv cannot give that up here")
        command = give_up + command
    return subprocess.run(command, capture_output=True, text=True, **options)
