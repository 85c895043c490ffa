"""Whether there is the memory to read a large table. Running out can end a process before it can say why."""

import re
from pathlib import Path

# The peak while a table is read, for each byte of its text.
_BYTES_PER_BYTE = 10
# The same for a table that is read in parts, of which only the cells are kept.
_BYTES_PER_BYTE_IN_PARTS = 3
_SMALL = 20 * 10**6


def check_room(size: int, *, in_parts: bool = False) -> None:
    """Raise MemoryError if a table of `size` bytes cannot fit. Only Linux says how much is left."""
    needed = size * (_BYTES_PER_BYTE_IN_PARTS if in_parts else _BYTES_PER_BYTE)
    if size > _SMALL and needed > _free_bytes():
        raise MemoryError


def _free_bytes() -> float:
    """The least that the machine, the container and the process's own limit allow."""
    machine = 1024 * (_number("/proc/meminfo", "MemAvailable:") + _number("/proc/meminfo", "SwapFree:"))
    held = 1024 * _number("/proc/self/status", "VmRSS:", 0)
    container = min(_number("/sys/fs/cgroup/memory.max"), _number("/sys/fs/cgroup/memory/memory.limit_in_bytes"))
    mapped = 1024 * _number("/proc/self/status", "VmSize:", 0)
    return min(machine, container - held, _number("/proc/self/limits", "Max address space") - mapped)


def _number(path: str, label: str = "", otherwise: float = float("inf")) -> float:
    try:
        match = re.search(rf"^{label}\s*(\d+)", Path(path).read_text("ascii"), re.M)
    except (OSError, UnicodeDecodeError):
        return otherwise
    return float(match[1]) if match else otherwise
